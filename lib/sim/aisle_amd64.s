//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Steps rise in both position and time, so counting comparisons over the top
// window of steps replaces both searches of lane.board, and nothing branches.

// func boardLanes(lanes []lane, who, i int, row, width int64) (stopWho, stopLane int)
TEXT ·boardLanes(SB), NOSPLIT, $0-72
	MOVQ         who+24(FP), R8
	MOVQ         i+32(FP), R9
	MOVQ         width+48(FP), R10
	VMOVD        R10, X15
	VPBROADCASTD X15, Y15
	IMULQ        R8, R10                // how far the cabin has moved
	TESTQ        R9, R9
	JNZ          resume

	// All lanes search before any stores, since later loads may have to wait
	// until a store's address is known.
passenger:
	MOVQ lanes_base+0(FP), DI
	MOVQ lanes_len+8(FP), CX
	CMPQ R8, (lane_seats+8)(DI)
	JEQ  done

search:
	MOVQ         lane_seats(DI), AX
	MOVL         seat_row(AX)(R8*8), AX
	IMULQ        row+40(FP), AX
	ADDQ         R10, AX
	MOVL         AX, lane_row(DI)
	MOVQ         lane_at(DI), R11
	MOVQ         lane_last(DI), R13
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	VPCMPGTD     -60(R11)(R13*4), Y0, Y1
	VPCMPGTD     -28(R11)(R13*4), Y0, Y2
	VPACKSSDW    Y2, Y1, Y1
	VPMOVMSKB    Y1, BX
	POPCNTL      BX, BX
	SHRL         $1, BX
	MOVL         BX, lane_short(DI)
	ADDQ         $lane__size, DI
	DECQ         CX
	JNZ          search

resume:
	IMUL3Q $lane__size, R9, DI
	ADDQ   lanes_base+0(FP), DI

update:
	CMPQ  R9, lanes_len+8(FP)
	JEQ   next
	MOVL  lane_short(DI), BX
	TESTL BX, BX
	JZ    done                // the step is below the window
	MOVL  lane_row(DI), AX
	MOVQ  lane_at(DI), R11
	MOVQ  lane_until(DI), R12
	MOVQ  lane_last(DI), R13
	LEAQ  -16(R13)(BX*1), BX  // the last step short of the row

	MOVQ         lane_times(DI), SI
	VMOVSD       (R12)(BX*8), X0
	VADDSD       (SI)(R8*8), X0, X0     // the seating time
	VMOVSD       X0, (SI)(R8*8)
	VADDSD       lane_sum(DI), X0, X1
	VMOVSD       X1, lane_sum(DI)
	VBROADCASTSD X0, Y0

	// CX: the number of steps that are higher than that.
	VCMPPD    $1, -120(R12)(R13*8), Y0, Y1
	VCMPPD    $1, -88(R12)(R13*8), Y0, Y2
	VCMPPD    $1, -56(R12)(R13*8), Y0, Y3
	VCMPPD    $1, -24(R12)(R13*8), Y0, Y4
	VPACKSSDW Y2, Y1, Y1
	VPACKSSDW Y4, Y3, Y3
	VPACKSSDW Y3, Y1, Y1
	VPMOVMSKB Y1, CX
	POPCNTL   CX, CX
	SHRL      $1, CX

	// They move on by one width, and follow the new step.
	SUBQ    CX, R13
	VPADDD  4(R11)(R13*4), Y15, Y1
	VPADDD  36(R11)(R13*4), Y15, Y2
	VMOVUPD 8(R12)(R13*8), Y3
	VMOVUPD 40(R12)(R13*8), Y4
	VMOVUPD 72(R12)(R13*8), Y5
	VMOVUPD 104(R12)(R13*8), Y6
	MOVL    AX, 4(R11)(BX*4)
	VMOVDQU Y1, 8(R11)(BX*4)
	VMOVDQU Y2, 40(R11)(BX*4)
	VMOVSD  X0, 8(R12)(BX*8)
	VMOVUPD Y3, 16(R12)(BX*8)
	VMOVUPD Y4, 48(R12)(BX*8)
	VMOVUPD Y5, 80(R12)(BX*8)
	VMOVUPD Y6, 112(R12)(BX*8)
	LEAQ    1(BX)(CX*1), BX
	MOVQ    BX, lane_last(DI)

	INCQ R9
	ADDQ $lane__size, DI
	JMP  update

next:
	XORL R9, R9
	ADDQ width+48(FP), R10
	INCQ R8
	JMP  passenger

done:
	MOVQ R8, stopWho+56(FP)
	MOVQ R9, stopLane+64(FP)
	VZEROUPPER
	RET
