# Reports how many times real time openMSX runs, with its defaults but for the throttle and the
# picture. The cartridge counts its progress in the byte at $env(PROGRESS).
set save_settings_on_exit off
set renderer none
set throttle off

after time 10 {
	set started [openmsx_info realtime]
	after time 120 {
		set ratio [expr {120 / ([openmsx_info realtime] - $started)}]
		if {[peek $env(PROGRESS)] > 0} {puts stderr "times real time: $ratio"}
		exit
	}
}
