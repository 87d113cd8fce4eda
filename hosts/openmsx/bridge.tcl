# Keeps the plugin cartridges in openMSX's active machine. This script follows the rare events; the
# module that it loads (bridge.c) serves the ports, the interrupt and the sound.
# It sets none of the user's settings, because openMSX would save that as their choice.
# The installed script is this file, media.tcl, reverse.tcl and start.tcl, joined.

if {[namespace exists ::plugin_bridge]} return

namespace eval plugin_bridge {

variable latch           ;# the name of the helper device on our ports, set by the module
variable programmable    ;# whether reads go through a ProgrammableDevice, as from openMSX 21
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
	end_replay
	connect $percent
}

proc follow_speed {} {
	variable percent
	if {[mixer_speed] == $percent} return
	catch_up
	reconnect
	variable steady_since [machine_info time]
}

# A trace runs before openMSX has checked the new value.
proc on_speed_change {args} {
	after realtime 0 [namespace code {guarded follow_speed}]
}

# --- Inserting and removing

proc latch_ports {} {
	variable latch
	set found {}
	for {set port 0} {$port < 256} {incr port} {
		if {$latch in [machine_info input_port $port]} {lappend found $port}
	}
	return $found
}

proc check_ports {} {
	variable latch
	foreach port [ports] {
		foreach other [concat [machine_info output_port $port] [machine_info input_port $port]] {
			if {$other in [list "" $latch "Programmable Device"]} continue
			set advice "remove that device"
			if {[movable $port] ne ""} {
				append advice ", or move the cartridge with --device [movable $port] --option base=PORT"
			}
			if {![catch {machine_info device $other} facts] && "MoonSound" in $facts} {
				set advice "that is openMSX's own MoonSound, so leave out its extension (such as\
				            -ext moonsound), or use remove_extension"
			}
			error [format "port %02Xh is taken by %s; %s" $port $other $advice]
		}
	}
}

proc renew_cartridge {} {
	variable powered false
	power_on
	set powered true
}

# A state that was saved with other devices has the latch on their ports.
proc insert_helpers {} {
	variable programmable
	set wanted [expr {$programmable ? "" : [ports]}]
	if {[has_extension] && [latch_ports] ne $wanted} {
		remove_extension [lsearch -inline [list_extensions] *plugin-cartridge-*]
	}
	if {![has_extension]} {insert_extension $wanted}
	if {!$programmable} return
	if {"programmabledevice" ni [list_extensions]} {ext programmabledevice}
	set "::Programmable Device ports" [ports]
	set "::Programmable Device input callback" ::plugin_bridge::read_port
}

proc watch_ports {} {
	variable programmable
	variable watchpoints
	foreach port [ports] {
		foreach access [expr {$programmable ? "write_io" : "read_io write_io"}] {
			lappend watchpoints [debug set_watchpoint $access $port {} ::plugin_bridge::$access]
		}
	}
}

# A running program would not find a device that has moved, nor ever clear its interrupt.
proc check_saved_ports {} {
	set saved [latch_ports]
	if {$saved eq "" || $saved eq [ports]} return
	error "this machine was saved with it on the ports [lmap port $saved {format %02Xh $port}];\
	       to go on from it, give the same --option base"
}

# A machine that has run before, such as a loaded state, should bring the cartridge's state along.
proc take_state {} {
	if {![has_extension]} {
		set reason "this machine was saved without it"
	} elseif {![catch {unstow; check_saved_ports} reason]} return
	renew_cartridge
	tell_user "the cartridge starts afresh: $reason"
}

proc insert {} {
	variable powered
	variable programmable
	if {[reverse_status] eq "replaying"} {
		error "a replay cannot run with it; start openmsx itself for that"
	}
	set has_run [expr {[machine_info time] > 0}]
	if {!$has_run || !$powered} renew_cartridge
	check_ports
	if {$programmable} find_beam
	if {$has_run} take_state
	insert_helpers
	reconnect
	watch_ports
	watch_commands
	watch_media
	restart_history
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

proc follow_machine {} {
	variable host
	if {[machine] eq $host} return
	remove
	stop_history
	set host [machine]
	if {$host ne ""} insert
}

# The machine's clock may have restarted, so no history reaches back past this.
proc follow_boot {} {
	variable programmable
	if {!$programmable && [machine_info time] > 0.1} return ;# an inactive machine has booted
	stop_history
	reset_cartridge
	if {$programmable} find_beam
	reconnect
	restart_history
}

proc follow_power {} {
	if {!$::power} renew_cartridge
}

proc follow_extensions {} {
	if {![has_extension]} {error "its extension was removed"}
	check_ports
}

# A session is worth more than the cartridge, so after the start a failure only takes that out.
proc or_take_out {script} {
	if {![catch $script reason]} return
	catch hide
	remove
	stop_history
	tell_user "the cartridge is out until the next change of machine: $reason"
}

proc if_inserted {action} {
	follow_machine
	if {[is_inserted]} $action
}

# The active machine may have changed before its event arrives, so every action starts with that.
proc guarded {action args} {
	variable seeking
	if {!$seeking} {or_take_out [list if_inserted $action]}
}

proc on_every {event action} {
	after $event [namespace code [list on_event $event $action]]
}

proc on_event {event action} {
	on_every $event $action
	guarded $action
}

# A saved state must not hold a looping sound or a raised interrupt, for openMSX without the bridge.
proc pack {} {
	end_replay
	catch_up
	if {[catch stow reason]} {tell_once "the cartridge's state is left out: $reason"}
	hide
}

proc before_switch {command args} {
	variable host
	if {[llength $command] > 1 && [machine] eq $host} {guarded pack}
	before_deletion $command
}

proc after_switch {command args} {
	if {[llength $command] > 1} {or_take_out follow_machine_or_resume}
}

proc follow_machine_or_resume {} {
	variable host
	if {[machine] ne $host} follow_machine elseif {[is_inserted]} reconnect
}

# openMSX crashes if an `after time` has expired but not yet run when its machine is deleted, so
# ours are cancelled before any command that may delete one.
proc before_deletion {command args} {
	variable host
	if {[llength $command] == 1} return
	if {[machine] eq $host} {catch catch_up}
	disconnect
}

proc after_deletion {command args} {
	variable host
	if {[llength $command] > 1 && [machine] eq $host} {guarded reconnect}
}

# A machine's commands, and their traces, vanish whenever there is no machine.
proc watch_commands {} {
	foreach {command when action} {
		reverse          enter before_reverse
		reverse          leave after_reverse
		ext              leave {guarded follow_extensions}
		ext              leave {guarded watch_media}
		remove_extension leave {guarded follow_extensions}
		record           leave on_record
		store_machine    enter {guarded pack}
		store_machine    leave {guarded show}
	} {
		trace remove execution ::$command $when [namespace code $action]
		trace add execution ::$command $when [namespace code $action]
	}
}

proc on_record {command args} {
	if {[lindex $command 1] ne "status"} on_speed_change
}

}
