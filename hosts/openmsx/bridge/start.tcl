# Starts the bridge, from the MOONSOUND_BRIDGE_* variables of the environment.

namespace eval plugin_bridge {

proc check_version {} {
	set version [openmsx_info version]
	if {[regexp {^openMSX (\d+)\.} $version -> major] && $major < 18} {
		error "this is $version, and the cartridge needs 18.0 or later"
	}
}

# A module that is built for Tcl 8 does not load in Tcl 9, nor the other way round.
proc load_module {} {
	if {![catch {load $::env(MOONSOUND_BRIDGE_MODULE) Bridge} reason]} return
	if {![regexp {version conflict|incompatible stubs|compiled for Tcl} $reason]} {error $reason}
	set version [info tclversion]
	error "this openMSX is built on Tcl $version, and moonsound on another Tcl; build moonsound\
	       again with --with-tcl=tcl$version"
}

proc is_optional {} {
	expr {[info exists ::env(MOONSOUND_BRIDGE_OPTIONAL)] && $::env(MOONSOUND_BRIDGE_OPTIONAL) eq "1"}
}

proc start {} {
	check_version
	load_module
	if {[is_optional]} {or_take_out follow_machine} else follow_machine
	on_every boot follow_boot
	on_every machine_switch follow_machine
	on_every break follow_mixer
	foreach {command before after} {
		machine          before_deletion after_deletion
		delete_machine   before_deletion after_deletion
		setup            before_deletion after_deletion
		activate_machine before_switch   after_switch
	} {
		if {[info commands ::$command] eq ""} continue ;# `setup` came with 21.0
		trace add execution ::$command enter [namespace code $before]
		trace add execution ::$command leave [namespace code $after]
	}
	trace add variable ::power write [namespace code {guarded follow_power}]
	foreach setting {
		speed fastforward fastforwardspeed pause mute sound_driver samples frequency resampler
	} {
		trace add variable ::$setting write [namespace code on_mixer_change]
	}
}

# openMSX still runs the later scripts, and the last exit status wins.
proc give_up {reason} {
	set text "cannot insert the cartridge: $reason"
	if {[is_optional]} {return [tell_user $text]}
	if {[catch {print $text}]} {
		puts stderr "moonsound: [regsub -all {[[:cntrl:]]} $text ?]"
	}
	exit 2
	trace add execution ::exit leave {apply {args {exit 2}}}
}

after realtime 0 {set ::plugin_bridge::running true}
if {[catch start reason]} {give_up $reason}

}
