; A cartridge that times its notes as many replayers do: it polls the status for timer 2, with
; interrupts off. Where there is an R800, it switches to that first.

ticks		equ 0C000h		; word
checksum	equ 0C002h		; word, of the number of polls in each tick

put		macro register,value
		ld a,register
		out (0C4h),a
		ld a,value
		out (0C5h),a
		endm

		org 4000h
		db "AB"
		dw main
		ds 12

main:		di
		ld a,6
		out (0E4h),a
		in a,(0E5h)
		cp 60h
		jr nz,start
		ld a,40h
		out (0E5h),a		; the R800 boots, and comes here again

start:		ld hl,0
		ld (ticks),hl
		ld (checksum),hl
		put 23h,21h
		put 63h,0F0h
		put 0B0h,32h
		put 3,256-52		; 60 Hz
		put 4,42h

tick:		ld de,0
poll:		inc de
		in a,(0C4h)
		rla
		jr nc,poll
		put 4,80h
		ld hl,(checksum)
		add hl,hl
		adc hl,de
		ld (checksum),hl
		ld hl,(ticks)
		inc hl
		ld (ticks),hl
		put 0A0h,l
		jr tick

		ds 8000h-$,0FFh
