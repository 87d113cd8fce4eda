; A cartridge that reads FCh-FFh, each just after the MoonSound's port with the same low bits.

any_set		equ 0C000h		; for each port, the OR of all its reads
all_set		equ 0C004h		; and their AND

		org 4000h
		db "AB"
		dw main
		ds 12

main:		di
		ld hl,0
		ld (any_set),hl
		ld (any_set+2),hl
		dec hl
		ld (all_set),hl
		ld (all_set+2),hl
again:		ld ix,any_set
		ld c,0FCh
port:		ld b,0
pause:		djnz pause
		ld a,c
		push bc
		sub 0FCh-0C4h
		ld c,a
		in a,(c)
		pop bc
		in d,(c)
		ld a,(ix)
		or d
		ld (ix),a
		ld a,(ix+4)
		and d
		ld (ix+4),a
		inc ix
		inc c
		jr nz,port
		jr again

		ds 8000h-$,0FFh
