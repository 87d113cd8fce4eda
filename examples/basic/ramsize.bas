10 ' How much sample RAM is there? This overwrites
20 ' the first two bytes of every 64 KB.
30 DEFINT A-Z
40 OUT &HC6,5:OUT &HC5,3 ' unlock the wave part
50 OUT &H7E,2:OUT &H7F,1 ' memory access on
60 ' Mark each block, the highest first. Where two addresses
70 ' reach the same RAM, only the lower one keeps its mark.
80 FOR B=31 TO 0 STEP -1
90 GOSUB 200:OUT &H7F,B:OUT &H7F,255-B
100 NEXT
110 ' Count the blocks that kept theirs.
120 KB=0
130 FOR B=0 TO 31
140 GOSUB 200:X=INP(&H7F):Y=INP(&H7F)
150 IF X=B AND Y=255-B THEN KB=KB+64
160 NEXT
170 OUT &H7E,2:OUT &H7F,0 ' memory access off, or no wave voice is heard
180 PRINT "Sample RAM:";KB;"KB"
190 END
200 ' Point at block B. RAM starts at 200000h. The low byte goes last.
210 OUT &H7E,3:OUT &H7F,&H20+B
220 OUT &H7E,4:OUT &H7F,0
230 OUT &H7E,5:OUT &H7F,0
240 OUT &H7E,6:RETURN
