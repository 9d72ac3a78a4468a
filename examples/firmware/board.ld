MEMORY
{
  flash (rx) : ORIGIN = 0x00000000, LENGTH = 256K
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}

ENTRY (reset)

SECTIONS
{
  .text : { KEEP (*(.isr_vector)) *(.text*) } > flash
  drivers : { KEEP (*(drivers)) } > flash
  .rodata : { *(.rodata*) } > flash
  .stack (NOLOAD) : { *(.stack) } > ram
  .data : ALIGN (4) { _sdata = .; *(.data*) . = ALIGN (4); _edata = .; } > ram AT > flash
  .bss : ALIGN (4) { _sbss = .; *(.bss*) . = ALIGN (4); _ebss = .; } > ram
  _sidata = LOADADDR (.data);
}
