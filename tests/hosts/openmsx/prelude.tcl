# Runs openMSX headless, and lets a test be written as steps in emulated time.
set save_settings_on_exit off
set renderer none
set throttle off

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

# For a command that deletes a machine. Inside an `after time`, openMSX then reads freed memory.
proc safely {args} {
	after realtime 0 resume
	yield
	{*}$args
}

# Lets openMSX deliver its events, such as a reset, then boots into the cartridge.
proc boot {} {
	after realtime 0.01 resume
	yield
	wait 5
}

# The interrupts that probe.asm counts in a second.
proc interrupt_rate {} {
	set before [peek16 0xC006]
	wait 1
	expr {[peek16 0xC006] - $before}
}

proc record_for {seconds file} {
	soundlog start [file join [pwd] $file]
	wait $seconds
	soundlog stop
}
