# Keeps the plugin cartridges in openMSX's active machine. This script follows the rare events; the
# module that it loads (bridge.c) serves the ports, the interrupt and the sound.
# It sets none of the user's settings, because openMSX would save that as their choice.
# The installed script is this file, pins.tcl, media.tcl, reverse.tcl and start.tcl, joined.

if {[namespace exists ::plugin_bridge]} return

namespace eval plugin_bridge {

variable host ""         ;# the machine that was last active
variable powered false   ;# whether there is a cartridge yet
variable removing false  ;# whether we are removing the extension ourselves
variable percent 100     ;# the speed that the sound is set up for
variable turbor_mute ""  ;# the turbo R's mute bit, as last written
variable running false   ;# whether openMSX has finished its start
variable told {}

# openMSX shows it on the screen, and prints it. While the scripts load, 18.0 would only print it.
proc tell_user {text} {
	variable running
	set command [list message "moonsound: [regsub -all {[[:cntrl:]]} $text ?]" warning]
	if {$running} $command else {after realtime 0 $command}
}

proc tell_once {text} {
	variable told
	if {$text in $told} return
	lappend told $text
	tell_user $text
}

# --- The mixer

# While openMSX records, its mixer runs in emulated time.
proc mixer_speed {} {
	if {[dict get [record status] status] ne "idle"} {return 100}
	expr {$::fastforward ? $::fastforwardspeed : $::speed}
}

proc reconnect {} {
	variable percent [mixer_speed]
	end_replay
	connect $percent
	watch_ports
}

# The mixer loses time whenever it is stopped or set up anew, which would make the sound later.
proc follow_mixer {} {
	variable percent
	if {[mixer_speed] == $percent} {return [align_sound]}
	catch_up
	reconnect
	variable steady_since [machine_info time]
}

# A trace runs before openMSX has checked the new value.
proc on_mixer_change {args} {
	after realtime 0 [namespace code {guarded follow_mixer}]
}

# Bit 1 of port A5h mutes the whole mixer.
proc on_turbor_mute {} {
	variable turbor_mute
	if {($::wp_last_value & 2) ne $turbor_mute} on_mixer_change
	set turbor_mute [expr {$::wp_last_value & 2}]
}

# --- Inserting and removing

proc renew_cartridge {} {
	variable powered false
	power_on
	set powered true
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
	} elseif {![catch {restore_state; check_saved_ports} reason]} return
	renew_cartridge
	tell_user "the cartridge starts afresh: $reason"
}

proc insert {} {
	variable powered
	if {[reverse_status] eq "replaying"} {
		error "a replay cannot run with it; start openmsx itself for that"
	}
	set has_run [expr {[machine_info time] > 0}]
	if {!$has_run || !$powered} renew_cartridge
	check_ports
	find_beam
	if {$has_run} take_state
	insert_pins
	reconnect
	watch_commands
	watch_media
	restart_history
}

proc remove {} {
	disconnect
	unwatch_ports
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
	if {[reg PC] != 0} return ;# an inactive machine has booted
	stop_history
	reset_cartridge
	find_beam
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
	# Unguarded, the latch would disturb reads of FCh-FFh. A replay needs it, and has its guard.
	catch {if {[reverse_status] ne "replaying"} remove_pins}
	tell_user "the cartridge is out until the next change of machine: $reason"
}

proc if_inserted {action} {
	follow_machine
	if {[is_inserted]} $action
}

# The active machine may have changed before its event arrives, so every action starts with that.
proc guarded {action args} {
	variable seeking
	variable removing
	if {!$seeking && !$removing} {or_take_out [list if_inserted $action]}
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
	if {[catch store_state reason]} {tell_once "the cartridge's state is left out: $reason"}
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
		store_setup      enter {guarded pack}
		store_setup      leave {guarded show}
		restore_machine  leave on_mixer_change
	} {
		if {[info commands ::$command] eq ""} continue ;# `store_setup` came with 21.0
		trace remove execution ::$command $when [namespace code $action]
		trace add execution ::$command $when [namespace code $action]
	}
}

proc on_record {command args} {
	if {[lindex $command 1] ne "status"} {guarded follow_mixer}
}

}
