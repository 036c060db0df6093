; Starts the mouse and shows its pointer.

    xor ax, ax
    int 0x33
    mov ax, 1
    int 0x33
    ret
