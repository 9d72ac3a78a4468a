#define LWIP_PLATFORM_ASSERT(message) __builtin_trap ()
#define LWIP_PLATFORM_DIAG(message)
