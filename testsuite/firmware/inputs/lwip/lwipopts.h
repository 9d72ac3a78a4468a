/* No operating system, and lwIP's own heap and pools. */
#define NO_SYS 1
#define SYS_LIGHTWEIGHT_PROT 0
#define LWIP_NETCONN 0
#define LWIP_SOCKET 0
#define LWIP_STATS 0
#define MEM_ALIGNMENT 8
#define MEM_SIZE 16000
#define LWIP_UDP 0
