/* odd-names.c: quotes, control characters and bytes that are not UTF-8 leave the JSON valid. */
/* { dg-options "-fplugin-arg-liblfcpa-json=odd.json" } */
/* { dg-final { check-json odd.json {dereferences[0]["position"]["file"] == "caf\xe9 \x22\x5c\x01.c"} {dereferences[0]["pointees"] == ["gr\xf6\xdfe"]} } } */
int größe;
#line 1 "caf\351 \"\\\001.c"
int test (void)
{
  int *p = &größe;
  return *p;
}
