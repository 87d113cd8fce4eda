# Makes a stored state for the tests. Run it after prelude.tcl on the machine bare.xml, with a
# test cartridge in PROGRAM, the state's name in STATE, and 2 MiB of zeros as the wave ROM.
# v1.oms has probe.asm and a MoonSound. v2.oms has sisters.asm, with
# --device opnb --option base=20 --device opn2c --device moonsound.
# v2-reset.oms and v2-mapper.oms are as v1.oms, with a DELAY of 1.2345 s before the reset.
# All are from openMSX 18.0. The latch is a PSG, but in v2-mapper.oms.
# v2-free-rom.oms is as v2-mapper.oms, with the first free ROM. WAVE_WRITES held a note of tone 53.
scenario {
	idle 0.01
	if {[info exists ::env(DELAY)]} {wait $::env(DELAY)}
	set file [open $::env(PROGRAM) rb]
	debug write_block memory 0x4000 [read $file]
	# LD SP,F000h; IM 1; LD HL,(4002h); JP (HL)
	debug write_block memory 0 [binary decode hex 3100F0ED562A0240E9]
	# PUSH AF; CALL H.KEYI; POP AF; EI; RET
	debug write_block memory 0x38 [binary decode hex F5CD9AFDF1FBC9]
	reset
	boot
	if {[info exists ::env(WAVE_WRITES)]} {
		foreach {register value} $::env(WAVE_WRITES) {
			debug write ioports 0x7E $register; wait 0.001
			debug write ioports 0x7F $value; wait 0.001
		}
	}
	# The ring starts anew after a load, and would make the file ten times as large.
	debug write_block {plugin-sound wave RAM} 0x10000 [string repeat \0 0x20000]
	store_machine [machine] $::env(STATE)
	wait 1
	say [fingerprint]
}
