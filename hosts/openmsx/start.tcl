# Starts the bridge, from the MOONSOUND_BRIDGE_* variables of the environment.

namespace eval plugin_bridge {

# In 19 and 20 no stock device can answer reads on all of our ports.
proc check_version {} {
	set version [openmsx_info version]
	if {![regexp {^openMSX (\d+)\.} $version -> major] ||
	    ($version ne "openMSX 18.0" && $major < 21)} {
		error "this is $version, and the cartridge works only in 18.0, and in 21 or later"
	}
	variable programmable [expr {$major >= 21}]
}

proc is_optional {} {
	expr {[info exists ::env(MOONSOUND_BRIDGE_OPTIONAL)] && $::env(MOONSOUND_BRIDGE_OPTIONAL) eq "1"}
}

proc start {} {
	check_version
	load $::env(MOONSOUND_BRIDGE_MODULE) Bridge
	if {[is_optional]} {or_take_out follow_machine} else follow_machine
	on_every boot follow_boot
	on_every machine_switch follow_machine
	foreach {command before after} {
		machine          before_deletion after_deletion
		delete_machine   before_deletion after_deletion
		activate_machine before_switch   after_switch
	} {
		trace add execution ::$command enter [namespace code $before]
		trace add execution ::$command leave [namespace code $after]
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
	if {[is_optional]} {
		after realtime 0 [list catch [list osd::display_message $text warning]]
		return
	}
	exit 2
	trace add execution ::exit leave {apply {args {exit 2}}}
}

if {[catch start reason]} {give_up $reason}

}
