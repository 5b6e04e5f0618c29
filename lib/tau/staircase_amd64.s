//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func addVector(s *staircase, keys, weights []float64) int
TEXT ·addVector(SB), NOSPLIT, $0-64
	MOVQ    s+0(FP), AX
	MOVQ    staircase_buckets(AX), R8
	MOVQ    staircase_floors(AX), R9
	MOVBLZX staircase_ring(AX), R10
	VMOVSD  staircase_scale(AX), X14
	VMOVSD  staircase_limit(AX), X13
	MOVQ    keys_base+8(FP), SI
	MOVQ    weights_base+32(FP), DI
	XORL    CX, CX

next:
	CMPQ         CX, keys_len+16(FP)
	JEQ          done
	VBROADCASTSD (SI)(CX*8), Y0
	VMOVAPD      X0, X1
	TESTL        R10, R10
	JNZ          find
	VSQRTSD      X0, X0, X1

find:
	VMULSD      X14, X1, X1
	VCVTTSD2SIQ X1, BX
	LEAQ        (R9)(BX*8), DX // the floor
	SHLQ        $7, BX
	ADDQ        R8, BX         // the bucket

	// Y6: the weight plus the highest of the floor and the steps below the key.
	VBROADCASTSD (DX), Y1
	VCMPPD       $0x1e, (BX), Y0, Y2
	VCMPPD       $0x1e, 32(BX), Y0, Y3
	VMOVUPD      64(BX), Y4
	VMOVUPD      96(BX), Y5
	VANDPD       Y2, Y4, Y6
	VANDPD       Y3, Y5, Y7
	VMAXPD       Y6, Y7, Y6
	VPERM2F128   $1, Y6, Y6, Y7
	VMAXPD       Y6, Y7, Y6
	VSHUFPD      $5, Y6, Y6, Y7
	VMAXPD       Y6, Y7, Y6
	VMAXPD       Y6, Y1, Y6
	VBROADCASTSD (DI)(CX*8), Y7
	VADDPD       Y6, Y7, Y6
	VUCOMISD     X13, X6
	JHI          done

	// A slot is free if it is no higher than the floor (below the key) or the
	// new step (elsewhere). Empty those, and put the new step in the first.
	VBLENDVPD Y2, Y1, Y6, Y2
	VBLENDVPD Y3, Y1, Y6, Y3
	VCMPPD    $2, Y2, Y4, Y2
	VCMPPD    $2, Y3, Y5, Y3
	VMOVMSKPD Y2, AX
	VMOVMSKPD Y3, R11
	SHLL      $4, R11
	ORL       R11, AX
	JZ        done
	TZCNTL    AX, AX
	VANDNPD   Y4, Y2, Y4
	VANDNPD   Y5, Y3, Y5
	VMOVUPD   Y4, 64(BX)
	VMOVUPD   Y5, 96(BX)
	VMOVSD    X0, (BX)(AX*8)
	VMOVSD    X6, 64(BX)(AX*8)
	INCQ      CX

raise:
	VUCOMISD 64(DX), X6
	VMAXPD   8(DX), Y6, Y2
	VMAXPD   40(DX), Y6, Y3
	VMOVUPD  Y2, 8(DX)
	VMOVUPD  Y3, 40(DX)
	JLS      next
	ADDQ     $64, DX
	JMP      raise

done:
	MOVQ CX, ret+56(FP)
	VZEROUPPER
	RET
