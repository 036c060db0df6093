; Has the BDOS load SUBJECT.CMD, which may be an RSX then, and chains to it.

org 0x100

    mov sp, 0x1000
    mov ah, 0x4A
    mov bx, 0x100
    int 0x21
    mov cl, 0x0F
    mov dx, fcb
    int 0xE0
    mov cl, 0x3B
    mov dx, fcb
    int 0xE0
    mov cl, 0x1A
    mov dx, line
    int 0xE0
    mov cl, 0x2F
    int 0xE0
    ret

line: db "SUBJECT ONE.TXT", 0
fcb: db 0, "SUBJECT CMD"
    times 24 db 0
