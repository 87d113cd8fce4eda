# Keeps a plugin cartridge in openMSX's active machine. This script follows the rare events; the
# module that it loads (bridge.c) serves the ports, the interrupt and the sound.
# It sets no setting, because openMSX would save that as the user's choice.

namespace eval plugin_bridge {

variable device          ;# the plugin's name
variable latch           ;# the name of the helper device on our ports, set by the module
variable host ""         ;# the machine that was last active
variable watchpoints {}  ;# ours in it; none if the cartridge could not go in
variable powered false   ;# whether there is a cartridge yet
variable percent 100     ;# the speed that the sound is set up for
variable told {}

proc tell_user {text} {
	print $text
	catch {osd::display_message $text warning}
}

proc tell_once {text} {
	variable told
	if {$text in $told} return
	lappend told $text
	tell_user $text
}

proc is_inserted {} {
	variable watchpoints
	expr {[llength $watchpoints] > 0}
}

proc has_extension {} {
	variable latch
	expr {$latch in [machine_info device]}
}

# --- Speed

# While openMSX records, its mixer runs in emulated time.
proc mixer_speed {} {
	if {[dict get [record status] status] ne "idle"} {return 100}
	expr {$::fastforward ? $::fastforwardspeed : $::speed}
}

proc reconnect {} {
	variable percent [mixer_speed]
	connect $percent
}

proc follow_speed {} {
	variable percent
	if {[mixer_speed] == $percent} return
	catch_up
	reconnect
}

# A trace runs before openMSX has checked the new value.
proc on_speed_change {args} {
	after realtime 0 [namespace code {guarded follow_speed}]
}

# --- Inserting and removing

proc check_ports {} {
	variable latch
	foreach port [ports] {
		foreach other [concat [machine_info output_port $port] [machine_info input_port $port]] {
			if {$other ni [list "" $latch]} {
				error [format "port %02Xh is taken by %s; remove that device" $port $other]
			}
		}
	}
}

proc renew_cartridge {} {
	variable device
	variable powered false
	power_on $device
	set powered true
}

proc insert {} {
	variable watchpoints
	if {[dict get [reverse status] status] eq "replaying"} {
		error "a replay cannot run with it; start openmsx itself for that"
	}
	check_ports
	reverse stop
	if {![has_extension]} insert_extension
	reconnect
	foreach port [ports] {
		foreach access {read_io write_io} {
			lappend watchpoints [debug set_watchpoint $access $port {} ::plugin_bridge::$access]
		}
	}
	watch_commands
}

proc remove {} {
	variable host
	variable watchpoints
	disconnect
	foreach id $watchpoints {
		catch {::${host}::debug remove_watchpoint $id} ;# the machine may be gone
	}
	set watchpoints {}
}

# --- Following the machine

# A machine that has run before, such as a loaded state, gets the cartridge as it is: a program
# has more chance with its samples and timers than with a blank one.
proc follow_machine {} {
	variable host
	variable powered
	if {[machine] eq $host} return
	remove
	set host [machine]
	if {$host eq ""} return
	set has_run [expr {[machine_info time] > 0}]
	if {!$has_run || !$powered} renew_cartridge
	if {$has_run} {
		tell_once "this machine does not bring the cartridge's state along; if it sounds wrong, reset it"
	}
	insert
}

proc follow_boot {} {
	reset_cartridge
	reconnect
}

proc follow_power {} {
	if {!$::power} renew_cartridge
}

proc follow_extensions {} {
	if {![has_extension]} {error "its extension was removed"}
	check_ports
}

# The active machine may have changed before its event arrives, so every action starts with that.
# A session is worth more than the cartridge, so after the start a failure only takes that out.
proc guarded {action args} {
	if {![catch {follow_machine; if {[is_inserted]} $action} reason]} return
	catch hide
	remove
	tell_user "the cartridge is out until the next change of machine: $reason"
}

proc on_every {event action} {
	after $event [namespace code [list on_event $event $action]]
}

proc on_event {event action} {
	on_every $event $action
	guarded $action
}

# A saved state must not hold a looping sound or a raised interrupt, for openMSX without the bridge.
proc on_store {action args} {
	variable host
	if {[machine] eq $host} $action
}

# openMSX crashes if an `after time` has expired but not yet run when its machine is deleted, so
# ours are cancelled before any command that may delete one.
proc before_deletion {command args} {
	if {[llength $command] > 1} disconnect
}

proc after_deletion {command args} {
	variable host
	if {[llength $command] > 1 && [machine] eq $host} {guarded reconnect}
}

# openMSX calls no watchpoint while it seeks, so the cartridge would miss those accesses.
proc on_reverse {command args} {
	if {[is_inserted] && [lindex $command 1] in {start loadreplay}} {
		error "reverse is off while a plugin cartridge is inserted"
	}
}

# A machine's commands, and their traces, vanish whenever there is no machine.
proc watch_commands {} {
	foreach {command when action} {
		reverse          enter on_reverse
		ext              leave {guarded follow_extensions}
		remove_extension leave {guarded follow_extensions}
		record           leave on_record
		store_machine    enter {on_store hide}
		store_machine    leave {on_store show}
	} {
		trace remove execution ::$command $when [namespace code $action]
		trace add execution ::$command $when [namespace code $action]
	}
}

proc on_record {command args} {
	if {[lindex $command 1] ne "status"} on_speed_change
}

# --- Starting

proc start {} {
	variable device $::env(MOONSOUND_BRIDGE_DEVICE)
	load $::env(MOONSOUND_BRIDGE_MODULE) Bridge
	# This is the procedure that acts on auto_enable_reverse.
	namespace eval ::reverse {proc after_switch {} {}}
	follow_machine
	on_every boot follow_boot
	on_every machine_switch follow_machine
	foreach command {machine delete_machine} {
		trace add execution ::$command enter [namespace code before_deletion]
		trace add execution ::$command leave [namespace code after_deletion]
	}
	trace add variable ::power write [namespace code {guarded follow_power}]
	foreach setting {speed fastforward fastforwardspeed} {
		trace add variable ::$setting write [namespace code on_speed_change]
	}
}

# openMSX still runs the later scripts, and the last exit status wins.
proc give_up {reason} {
	set text "cannot insert the cartridge: $reason"
	if {[catch {print $text}]} {
		puts stderr "moonsound: [regsub -all {[[:cntrl:]]} $text ?]"
	}
	exit 2
	trace add execution ::exit leave {apply {args {exit 2}}}
}

if {[catch start reason]} {give_up $reason}

}
