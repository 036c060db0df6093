; Makes the calls that are appended to it, one after the other. make-seeds writes such records.

cpu 386
org 0x100

DATA equ 0x3000                 ; the segment for the calls' buffers, out of this program's way

struc operand
    .source: resb 1             ; which of `sources` to add
    .value:  resd 1
endstruc

struc record
    .vector:    resb 1          ; from SPECIAL on, one of `specials`
    .registers: resb 9 * operand_size   ; AX, CX, DX, BX, BP, SI, DI, ES, DS
    .place:     resw 1          ; in DATA, for the first `length` of the bytes
    .length:    resb 1
    .bytes:     resb 31
endstruc

SPECIAL equ 0xF8

    mov ah, 0x4A                ; leaves the memory above DATA to the calls
    mov bx, DATA + 0x1000
    mov cx, cs
    sub bx, cx
    int 0x21
    mov ax, 0x2524
    mov dx, on_critical_error
    int 0x21
    mov ax, 0x4310
    int 0x2F
    mov [xms], bx
    mov [xms + 2], es

; SS is the one segment that stays ours, in protected mode too.
next:
    mov sp, 0xFFF0
    cld
    push ss
    pop ds
    mov [own_segment], cs
    mov bx, [current]
    add word [current], record_size
    cmp byte [bx + record.vector], 0
    je finish

    mov es, [data_segment]
    mov di, [bx + record.place]
    lea si, [bx + record.bytes]
    mov cl, [bx + record.length]
    and cx, 31
    rep movsb

    lea si, [bx + record.registers]
    mov cl, 9
.operand:
    mov di, [si + operand.source]
    and di, 15
    shl di, 2
    mov eax, [sources + di]
    add eax, [si + operand.value]
    push eax
    add si, operand_size
    loop .operand

    movzx di, byte [bx + record.vector]
    imul ax, di, STUB_SIZE
    add ax, stubs
    sub di, SPECIAL
    jb .chosen
    add di, di
    mov ax, [specials + di]
.chosen:
    mov [target], ax
    pop eax
    mov ds, ax
    pop eax
    mov es, ax
    pop edi
    pop esi
    pop ebp
    pop ebx
    pop edx
    pop ecx
    pop eax
    jmp [ss:target]

returned:
    mov [ss:results], eax
    mov [ss:results + 4], ecx
    mov [ss:results + 8], edx
    mov [ss:results + 12], ebx
    mov [ss:results + 16], ebp
    mov [ss:results + 20], esi
    mov [ss:results + 24], edi
    mov [ss:results + 28], es
    mov [ss:results + 32], ds
    jmp next

finish:
    mov ax, 0x4C00
    int 0x21

on_critical_error:
    mov al, 3
    iret

; A routine that a call can be given as a handler, through `sources`.
far_return:
    retf

call_xms:
    call far [ss:xms]
    jmp returned

; For 32 bits if AX is odd.
enter_dpmi:
    push ax
    mov ax, 0x1687
    int 0x2F
    test ax, ax
    jnz returned
    pop ax
    push es
    push di
    mov bp, sp
    push DATA + 0x0F00          ; for the host
    pop es
    push DATA
    pop ds
    call far [bp]
    mov [ss:data_segment], ds
    jmp returned

call_xios:
    pusha
    mov cl, 0x9A
    int 0xE0
    popa
    call far [es:0x28]
    jmp returned

; Gives the request at ES:BX to the driver that is CL places down the chain.
call_driver:
    push es
    push bx
    mov ah, 0x52
    int 0x21
    lea si, [bx + 0x22]
    push es
    pop ds
    pop bx
    pop es
    and cx, 15
    jz .found
.down:
    cmp word [si], -1
    je .found
    lds si, [si]
    loop .down
.found:
    push ds
    push word [si + 8]
    push ds
    push word [si + 6]
    mov bp, sp
    call far [bp]
    call far [bp + 4]
    jmp returned

call_cpm_entry:
    call 5
    jmp returned

; CL bytes from DS:SI, then one from the port.
use_port:
    movzx cx, cl
    rep outsb
    in al, dx
    jmp returned

use_word_port:
    out dx, ax
    in ax, dx
    jmp returned

; Writes AX to ES:DI and reads it back: for video memory, and the structures that a call has returned.
poke:
    mov [es:di], ax
    mov ax, [es:di]
    jmp returned

specials: dw call_xms, enter_dpmi, call_xios, call_driver, call_cpm_entry, use_port, use_word_port, poke

STUB_SIZE equ 5
stubs:
%assign vector 0
%rep SPECIAL
    db 0xCD, vector
    jmp strict near returned
%assign vector vector + 1
%endrep

current: dw records
target: dw 0
xms: dd 0
sources: dd 0
results: times 9 dd 0           ; the registers after the last call
data_segment: dd DATA
own_segment: dd 0
    dd far_return, on_critical_error, 0, 0
records:
