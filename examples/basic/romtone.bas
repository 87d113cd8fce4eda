10 ' Play E, F#, G# and A on the grand piano in the wave ROM.
20 ' Tone 305 is meant for MIDI notes 64 to 69. At octave 1
30 ' and F-number 0 it sounds note 79.68.
40 T=305:RT=79.68
50 ' Powers are slow, so work out each octave and F-number first.
60 FOR N=0 TO 3
70 READ K:X=1+(K-RT)/12
80 O(N)=INT(X):F(N)=INT(1024*(2^(X-O(N))-1))
90 NEXT
100 OUT &HC6,5:OUT &HC5,3 ' unlock the wave part
110 R=2:V=0:GOSUB 400 ' memory access off, or no wave voice is heard
120 PRINT "Grand piano, tone";T
130 FOR N=0 TO 3
140 ' Voice 0: the pitch and the tone's ninth bit, then the other eight.
150 R=&H38:V=(O(N) AND 15)*16+F(N)\128:GOSUB 400
160 R=&H20:V=(F(N) AND 127)*2+T\256:GOSUB 400
170 R=8:V=T AND 255:GOSUB 400
180 WAIT &HC4,2,2 ' until the chip has read the tone's header
190 R=&H50:V=1:GOSUB 400 ' full level, at once
200 R=&H68:V=&H80:GOSUB 400 ' key on
210 FOR I=1 TO 250:NEXT
220 V=0:GOSUB 400 ' key off
230 FOR I=1 TO 100:NEXT
240 NEXT
250 END
400 OUT &H7E,R:OUT &H7F,V:RETURN
500 DATA 64,66,68,69
