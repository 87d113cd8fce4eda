# The stock devices that serve as the cartridge's pins, and the watchpoints on its ports.
namespace eval plugin_bridge {

variable latch          ;# the name of the device that answers reads, set by the module
variable hooks {}       ;# our watchpoints and probes in the machine; none while the cartridge is out
variable tried false    ;# whether the pins have passed their trial
variable mapper_ports {252 255}

proc has_extension {} {
	variable latch
	expr {$latch in [machine_info device]}
}

# Older states have the extension under the name of a temporary file.
proc remove_pins {} {
	foreach name [list_extensions] {
		if {$name eq "moonsound-plugin" || [string match */plugin-cartridge-* $name]} {
			quietly_remove_extension $name
		}
	}
}

proc quietly_remove_extension {name} {
	variable removing true
	try {remove_extension $name} finally {set removing false}
}

# As a memory mapper, the latch is also on FCh-FFh.
proc latch_ports {} {
	variable latch
	variable mapper_ports
	set found {}
	for {set port 0} {$port < [lindex $mapper_ports 0]} {incr port} {
		if {$latch in [machine_info input_port $port]} {lappend found $port}
	}
	return $found
}

proc check_ports {} {
	variable latch
	variable mapper_ports
	foreach port [ports] {
		set others [concat [machine_info output_port $port] [machine_info input_port $port]]
		if {$port >= [lindex $mapper_ports 0]} {set others {{the memory mapper}}}
		foreach other $others {
			if {$other in [list "" $latch]} continue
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

# A loaded state may have its latch on other ports, or an older latch: a PSG, with 16 registers.
proc insert_pins {} {
	variable latch
	variable tried
	if {[has_extension] && ([latch_ports] ne [ports] || [debug size "$latch regs"] == 16)} remove_pins
	if {![has_extension]} {insert_extension [ports]}
	if {!$tried} try_pins
	set tried true
}

# --- The trial, so that an openMSX which breaks a pin is not just silent

proc try_pins {} {
	foreach {pin verb} {reads do writes do interrupts do sound does} {
		if {![catch try_$pin works] && $works} continue
		set detail [expr {[string is boolean -strict $works] ? "" : " ($works)"}]
		error "its $pin $verb not work in [openmsx_info version]$detail; use openMSX 18.0, 20.0 or\
		       21.0, or look for a newer moonsound"
	}
}

proc try_reads {} {
	variable latch
	foreach port [ports] {
		foreach value {90 165} {
			debug write "$latch regs" [expr {$port & 3}] $value
			if {[debug read ioports $port] != $value} {return false}
		}
	}
	return true
}

proc try_writes {} {
	variable written {}
	set port [lindex [ports] 0]
	set id [debug set_watchpoint write_io $port {} {
		set ::plugin_bridge::written [list [expr {$::wp_last_address & 255}] $::wp_last_value]
	}]
	debug write ioports $port 90
	debug remove_watchpoint $id
	expr {$written eq [list $port 90]}
}

proc try_interrupts {} {
	set levels [lmap mask {0x70 0x78} {
		debug write {plugin-irq regs} 4 $mask
		debug probe read plugin-irq.IRQ
	}]
	expr {$levels eq {1 0}}
}

proc try_sound {} {
	debug write {plugin-sound wave RAM} 0x2FFFF 90
	debug write {plugin-sound wave regs} 2 0x10
	expr {[debug read {plugin-sound wave RAM} 0x2FFFF] == 90 &&
	      ([debug read {plugin-sound wave regs} 2] & 0x1F) == 0x10}
}

# --- Watchpoints

proc is_inserted {} {
	variable hooks
	expr {[dict size $hooks] > 0}
}

# `access` is read_io, write_io, or probe for a probe's name in `place`.
proc watch {access place command} {
	variable hooks
	if {[dict exists $hooks [list $access $place]]} return
	set setter [expr {$access eq "probe" ? "probe set_bp" : "set_watchpoint $access"}]
	dict set hooks [list $access $place] [debug {*}$setter $place {} ::plugin_bridge::$command]
}

proc unwatch {access place} {
	variable hooks
	variable host
	set remover [expr {$access eq "probe" ? "probe remove_bp" : "remove_watchpoint"}]
	catch {::${host}::debug {*}$remover [dict get $hooks [list $access $place]]} ;# it may be gone
	dict unset hooks [list $access $place]
}

proc watch_ports {} {
	variable mapper_ports
	foreach port [ports] {
		watch_reads $port
		watch write_io $port write_io
	}
	watch read_io $mapper_ports mapper_read
	watch write_io $mapper_ports mapper_written
	foreach probe [lsearch -all -inline [debug probe list] *.acceptIRQ] {
		watch probe $probe irq_accepted
	}
	if {[machine_info output_port 0xA5] ne ""} {watch write_io 0xA5 on_turbor_mute}
}

proc unwatch_ports {} {
	variable hooks
	foreach hook [dict keys $hooks] {unwatch {*}$hook}
}

# The module calls these two around a long poll of a status port.
proc watch_reads {port} {
	watch read_io $port read_io
}

proc unwatch_reads {port} {
	unwatch read_io $port
}

}
