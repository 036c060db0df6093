; Copies a little of its input to its output, and ends with the count as its status.

org 0x100

    mov ah, 0x3F
    xor bx, bx
    mov cx, 20
    mov dx, buffer
    int 0x21
    mov cx, ax
    mov ah, 0x40
    inc bx
    int 0x21
    mov ah, 0x4C
    int 0x21
buffer:
