/* Each FRESH is an object of its own, which only the code under test can bring to a USE. */
static volatile int sink, yes = 1, no = 0, one = 1, two = 2;
#ifdef __cplusplus
template <int> static int fresh;
#define FRESH (&fresh<__COUNTER__>)
#else
#define FRESH __extension__({ static int fresh; &fresh; })
#endif
#define USE(pointer) __extension__({ const int *used = (pointer); sink = *used; })
#define USE_TEXT(pointer) __extension__({ const char *used = (pointer); sink = *used; })
