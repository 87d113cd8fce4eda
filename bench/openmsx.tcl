# Reports how many times real time openMSX runs while the demo plays, with openMSX's defaults but for
# the throttle and the picture.
set save_settings_on_exit off
set renderer none
set throttle off

after time 6 {
	set started [openmsx_info realtime]
	after time 120 {
		set ratio [expr {120 / ([openmsx_info realtime] - $started)}]
		# The demo counts its passes through the tune.
		if {[peek 0xC004] > 0} {puts stderr "times real time: $ratio"}
		exit
	}
}
