; A cartridge for OPNs on ports 14h and 20h, and a MoonSound. On each that it finds it holds a sine
; and counts a timer's interrupts.

interrupts	equ 0C006h		; words: the OPN on 14h, the one on 20h, the MoonSound
busy		equ 0C010h		; three status bytes for each OPN
H_KEYI		equ 0FD9Ah

; It waits for BUSY, unless the port is empty.
opn		macro base,register,value
		local poll,ready
poll:		in a,(base)
		inc a
		jr z,ready
		jp m,poll
ready:		put base,register,value
		endm

put		macro port,register,value
		ld a,register
		out (port),a
		ld a,value
		out (port+1),a
		endm

; BUSY lasts 85.9 Z80 cycles. From access to access, this takes 12 + 5 nops + 7 incs.
time_busy	macro base,nops,incs,result
		ld b,20
		djnz $
		put base,26h,0
		ds nops,0
		ds incs,13h		; INC DE
		in a,(base)
		ld (result),a
		endm

; Channel 2, which a YM2610 has too. Only its last operator sounds.
start_opn	macro base,f_number,sides,timer_steps,results
		in a,(base)
		ld (results),a
		time_busy base,9,4,results+1	; 85
		time_busy base,12,2,results+2	; 86
		opn base,3Dh,1
		opn base,5Dh,1Fh
		opn base,8Dh,0Fh
		opn base,0B5h,sides
		opn base,0A5h,20h+(high f_number)
		opn base,0A1h,low f_number
		opn base,28h,81h
		opn base,24h,0+(1024-timer_steps)/4
		opn base,25h,0+(1024-timer_steps) mod 4
		opn base,27h,5
		endm

count		macro port,flag,register,value,counter
		local done
		in a,(port)
		cp 0FFh
		jr z,done
		and flag
		jr z,done
		put port,register,value
		ld hl,(counter)
		inc hl
		ld (counter),hl
done:
		endm

		org 4000h
		db "AB"
		dw main
		ds 12

main:		di
		start_opn 14h,1500,80h,500,busy		; left
		start_opn 20h,1200,40h,700,busy+3	; right

		put 0C6h,5,1
		put 0C4h,23h,21h	; 440 Hz, on both sides
		put 0C4h,63h,0F0h
		put 0C4h,0C0h,30h
		put 0C4h,0A0h,46h
		put 0C4h,0B0h,32h
		put 0C4h,2,256-200
		put 0C4h,4,21h

		ld hl,0
		ld (interrupts),hl
		ld (interrupts+2),hl
		ld (interrupts+4),hl
		ld a,0C3h
		ld (H_KEYI),a
		ld hl,on_interrupt
		ld (H_KEYI+1),hl
		ei
idle:		jr idle

on_interrupt:	count 14h,1,27h,15h,interrupts
		count 20h,1,27h,15h,interrupts+2
		count 0C4h,80h,4,80h,interrupts+4
		ret

		ds 8000h-$,0FFh
