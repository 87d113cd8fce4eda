; The tune: a bar to a line, an eighth note to a byte.

__		equ 0			; let the note sound on
XX		equ 0FFh		; release it

; A note is its octave and its semitone, a hex digit each.
C2		equ 20h
E2		equ 24h
F2		equ 25h
G2		equ 27h
A2		equ 29h
B2		equ 2Bh
C3		equ 30h
G3		equ 37h
A3		equ 39h
B3		equ 3Bh
C4		equ 40h
D4		equ 42h
E4		equ 44h
F4		equ 45h
G4		equ 47h
B4		equ 4Bh
C5		equ 50h
D5		equ 52h
E5		equ 54h
F5		equ 55h
G5		equ 57h
A5		equ 59h
B5		equ 5Bh
C6		equ 60h

melody:		db XX,__,__,__,__,__,__,__
		db E5,__,G5,E5,D5,__,C5,__
		db E5,__,A5,__,G5,E5,__,__
		db F5,__,A5,F5,E5,__,C5,__
		db D5,__,__,E5,D5,__,B4,__
		db E5,__,G5,E5,C6,__,B5,__
		db A5,__,E5,G5,A5,__,__,__
		db A5,F5,C5,F5,G5,D5,B4,D5
		db C5,__,__,__,__,__,__,__
		db XX,__,__,__

harp:		db C4,E4,G4,C5,G4,E4,G4,E4
		db C4,E4,G4,E4,C4,E4,G4,E4
		db A3,C4,E4,C4,A3,C4,E4,C4
		db A3,C4,F4,C4,A3,C4,F4,C4
		db B3,D4,G4,D4,B3,D4,G4,D4
		db C4,E4,G4,E4,C4,E4,G4,E4
		db A3,C4,E4,C4,A3,C4,E4,C4
		db A3,C4,F4,C4,B3,D4,G4,F4
		db E4,G3,C4,E4,G4,__,__,__
		db XX,__,__,__

bass:		db C3,__,__,__,__,__,G2,__
		db C3,__,__,__,G2,__,__,__
		db A2,__,__,__,E2,__,__,__
		db F2,__,__,__,A2,__,__,__
		db G2,__,__,__,B2,__,__,__
		db C3,__,__,__,G2,__,__,__
		db A2,__,__,__,E2,__,__,__
		db F2,__,__,__,G2,__,__,__
		db C2,__,__,__,__,__,__,__
		db XX,__,__,__

ROWS		equ harp-melody
