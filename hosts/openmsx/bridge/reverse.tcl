# Takes the cartridge along when openMSX goes back or forwards in time.
#
# openMSX logs what we write to the helper devices, so a replay has the reads, interrupts and sound
# without us. The module brings the cartridge to the new time from its own history, and then runs
# it beside the replay, writing nothing, until that ends. Both histories always begin together.

namespace eval plugin_bridge {

variable seeking false
variable history_limit [expr {128 << 20}] ;# bytes, of openMSX's log and ours
variable steady_since 0                   ;# the machine's time at the last change of speed

proc reverse_status {} {
	dict get [reverse status] status
}

# Our first write would do the same, unless the replay is view-only.
proc end_replay {} {
	if {[reverse_status] eq "replaying"} {reverse truncatereplay}
}

# openMSX cannot forget only the oldest part of its log.
proc restart_history {} {
	if {[reverse_status] eq "disabled"} return
	reverse stop
	reverse start
	follow_reverse
}

proc follow_reverse {} {
	variable history_limit
	variable steady_since
	if {[reverse_status] eq "disabled"} {
		stop_history
	} elseif {![has_history]} {
		set steady_since 0
		start_history $history_limit
	}
}

# The module calls this.
proc on_history_full {} {
	guarded restart_history
}

# The logged sound fits the ring only at the speed that it was made for.
proc follow_seek {} {
	variable steady_since
	seek
	watch_ports
	if {[machine_info time] < $steady_since} {
		reconnect
		set steady_since [machine_info time]
	}
}

proc refuse_reverse {reason} {
	tell_once $reason
	error $reason
}

proc before_reverse {command args} {
	variable seeking
	set verb [lindex $command 1]
	if {$verb ni {goto goback loadreplay} || ![is_inserted]} return
	if {$verb ne "loadreplay" && ![has_history]} {
		if {[reverse_status] eq "disabled"} return ;# openMSX says so
		refuse_reverse "reverse cannot go there, because the cartridge's past is not known"
	}
	catch_up
	remove
	set seeking true
}

proc after_reverse {command args} {
	variable seeking
	variable host
	set verb [lindex $command 1]
	if {!$seeking} {
		if {$verb in {start stop}} {guarded follow_reverse}
		if {$verb eq "savereplay"} on_mixer_change
		return
	}
	set seeking false
	if {$verb ne "loadreplay"} {
		set host [machine]
		or_take_out follow_seek
	} elseif {[machine] eq $host} {
		or_take_out reconnect
	} else {
		or_take_out follow_machine
	}
}

}
