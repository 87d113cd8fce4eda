# An openMSX script that records one pass of the demo's tune, unthrottled, to the file that the
# environment variable DEMO_WAV names. The addresses are those of demo.asm.
set save_settings_on_exit off
set renderer none
set throttle off

proc await {condition action} {
	if {[expr $condition]} $action else {after time 0.005 [list await $condition $action]}
}

proc is_playing {} {expr {[peek 0xC000] == 0x20 && [peek16 0xFD9B] >> 14 == 1}}

await {[is_playing]} {
	soundlog start $::env(DEMO_WAV)
	await {[peek 0xC004] == 1} {
		soundlog stop
		exit 0
	}
}

after time 60 {
	puts stderr "The demo did not play to its end."
	exit 1
}
