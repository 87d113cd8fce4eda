# Runs openMSX headless, and lets a test be written as steps in emulated time.
set save_settings_on_exit off
set renderer none
set throttle off
if {[info exists env(QUICK_LOOP)]} {load $env(QUICK_LOOP) Quick}

# Descriptor 3 is free of openMSX's own messages.
proc say {args} {
	set output [open /dev/fd/3 {WRONLY APPEND}]
	puts $output [join $args]
	close $output
}

# Runs the body, in which `wait` lets time pass, and exits.
proc scenario {body} {
	after realtime 0 [list coroutine resume apply {body {
		if {[catch $body reason]} {say error: $reason}
		exit
	}} $body]
}

proc wait {seconds} {
	after time $seconds resume
	yield
}

# Lets real time pass and no emulated time, since how much would depend on the machine's load.
proc idle {seconds} {
	set was_paused $::pause
	set ::pause on
	after realtime $seconds resume
	yield
	set ::pause $was_paused
}

# For a command that deletes a machine. Inside an `after time`, openMSX then reads freed memory.
proc safely {args} {
	idle 0
	{*}$args
}

# Lets openMSX deliver its events, such as a reset, then boots into the cartridge.
proc boot {} {
	idle 0.01
	wait 5
}

# The interrupts that probe.asm counts in a second.
proc interrupt_rate {} {
	set before [peek16 0xC006]
	wait 1
	expr {[peek16 0xC006] - $before}
}

# Whether that is the rate of its timer.
proc keeps_time {} {
	expr {abs([interrupt_rate] - 33868800.0 / 32832) < 1}
}

proc record_for {seconds file} {
	soundlog start [file join [pwd] $file]
	wait $seconds
	soundlog stop
}

# Writes a register of the cartridge, between two instructions.
proc put {port register value} {
	debug write ioports $port $register
	debug write ioports [expr {$port + 1}] $value
}

# Ends probe.asm's sine.
proc end_note {} {
	put 0xC4 0x83 0x0F
	put 0xC4 0xB0 0x12
}

# How often probe.asm has booted with this sample RAM, counting this time.
proc count_boots {} {
	reset
	boot
	peek 0xC001
}

# How many of the 256 byte values probe.asm got back from the sample RAM.
proc right_echoes {} {
	set right 0
	for {set i 0} {$i < 256} {incr i} {
		incr right [expr {[peek [expr {0xC100 + $i}]] == (-$i & 255)}]
	}
	return $right
}

# What shows whether two runs of probe.asm are the same to the cycle. The time has digits for a
# thirtieth of openMSX's tick; further ones differ between its versions.
proc fingerprint {{origin 0}} {
	list [format %.11f [expr {[machine_info time] - $origin}]] [peek16 0xC006] [reg PC] [reg R]
}

set stored_states [file join [file dirname [info script]] states]

proc load_stored {name} {
	set new [restore_machine [file join $::stored_states $name.oms]]
	delete_machine [machine]
	activate_machine $new
}

# Runs each script in turn, with its number in `case`, and then the check.
proc each_case {scripts check} {
	set case 0
	foreach script $scripts {
		eval $script
		eval $check
		incr case
	}
}

proc status {key} {
	dict get [reverse status] $key
}
