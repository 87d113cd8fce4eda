; A cartridge that notes what it reads from a MoonSound, then holds a sine and counts interrupts.

first_status	equ 0C000h
boots		equ 0C001h		; counted in sample RAM
loading		equ 0C002h		; four status bytes
interrupts	equ 0C006h		; word
echo		equ 0C100h		; 256 bytes, through sample RAM
H_KEYI		equ 0FD9Ah

put		macro port,register,value
		ld a,register
		out (port),a
		ld a,value
		out (port+1),a
		endm

; Takes 5 nops + 7 incs cycles, with the MSX's wait state.
delay		macro nops,incs
		ds nops,0
		ds incs,13h		; INC DE
		endm

; LD lasts 1056.9 Z80 cycles. Any OUT ends 3 cycles after its access; the access of IN A,(n) is 9
; cycles into it, and that of INI 12.
outi_then_in	macro nops,incs,result
		ld hl,zero
		outi
		delay nops,incs
		in a,(0C4h)
		ld (result),a
		endm

out_then_ini	macro nops,incs,result
		ld hl,result
		out (7Fh),a
		delay nops,incs
		ini
		endm

		org 4000h
		db "AB"
		dw main
		ds 12

main:		di
		put 0C6h,5,3
		in a,(0C4h)
		ld (first_status),a

		put 7Eh,2,1
		call rewind
		in a,(7Fh)
		inc a
		ld (boots),a
		ld d,a
		call rewind
		ld bc,007Fh
		out (c),d
fill:		out (c),b
		djnz fill
		call rewind
		in a,(7Fh)
		ld hl,echo
		inir
		put 7Eh,2,0

		ld a,8
		out (7Eh),a
		outi_then_in 206,2,loading	; 1056 cycles from access to access
		outi_then_in 209,0,loading+1	; 1057
		ld c,0C4h
		out_then_ini 204,3,loading+2	; 1056
		out_then_ini 207,1,loading+3	; 1057

		put 7Eh,50h,0FFh	; a tone from the ROM, too soft to hear
		put 7Eh,68h,80h

		put 0C4h,23h,21h	; 440 Hz, on the left only
		put 0C4h,63h,0F0h
		put 0C4h,0C0h,10h
		put 0C4h,0A0h,46h
		put 0C4h,0B0h,32h

		ld hl,0
		ld (interrupts),hl
		ld a,0C3h
		ld (H_KEYI),a
		ld hl,on_interrupt
		ld (H_KEYI+1),hl
		put 0C4h,2,256-12	; 32832 master cycles
		put 0C4h,4,21h
		ei
idle:		jr idle

on_interrupt:	in a,(0C4h)
		rla
		ret nc
		put 0C4h,4,80h
		ld hl,(interrupts)
		inc hl
		ld (interrupts),hl
		ret

rewind:		put 7Eh,3,20h
		put 7Eh,4,0
		put 7Eh,5,0
		ld a,6
		out (7Eh),a
		ret

zero:		db 0

		ds 8000h-$,0FFh
