10 ' Put a triangle wave in sample RAM, and play it at 440 Hz.
20 DEFINT A-Z
30 OUT &HC6,5:OUT &HC5,3 ' unlock the wave part
40 ' Memory access on, with the headers of tones 384-511 at 200000h.
50 R=2:V=&H11:GOSUB 400
60 A=0:GOSUB 300
70 FOR I=1 TO 12:READ V:OUT &H7F,V:NEXT
80 ' One period of 32 signed bytes, after the room for 128 headers.
90 A=&H600:GOSUB 300
100 FOR I=0 TO 31:OUT &H7F,(ABS(I-16)*15-120) AND 255:NEXT
110 GOSUB 300:S=INP(&H7F)
120 R=2:V=&H10:GOSUB 400 ' memory access off, or no wave voice is heard
130 IF S<>120 THEN PRINT "No sample RAM":END
140 ' Voice 0 plays 22050 * 2^octave * (1+F/1024) samples a second.
150 ' Octave -1 and F=284 give 32*440. The tone's ninth bit is in 20h.
160 F=284
170 R=&H38:V=(-1 AND 15)*16+F\128:GOSUB 400
180 R=&H20:V=(F AND 127)*2+384\256:GOSUB 400
190 R=8:V=384 AND 255:GOSUB 400
200 WAIT &HC4,2,2 ' until the chip has read the header
210 R=&H50:V=&H21:GOSUB 400 ' 6 dB below full level, at once
220 PRINT "Triangle at 440 Hz"
230 R=&H68:V=&H80:GOSUB 400 ' key on
240 FOR I=1 TO 2000:NEXT
250 V=0:GOSUB 400 ' key off
260 END
300 ' Point at byte A of the RAM. The low byte goes last.
310 R=3:V=&H20:GOSUB 400
320 R=4:V=A\256:GOSUB 400
330 R=5:V=A AND 255:GOSUB 400
340 OUT &H7E,6:RETURN
400 OUT &H7E,R:OUT &H7F,V:RETURN
500 ' The header: 8 bits from 200600h, loop from 0, minus 32 samples.
510 DATA &H20,&H06,&H00, &H00,&H00, &HFF,&HE0
520 ' No vibrato, instant attack, no decay, a short release, no tremolo.
530 DATA &H00, &HF0, &H00, &HF9, &H00
