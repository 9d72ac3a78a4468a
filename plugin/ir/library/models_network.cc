// Sockets, and the databases of hosts and users, as data. models_c.cc says how to read it.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr ModelRow kRows[] = {
  // Sockets. A message header is {name, length, vectors, count, control, length, flags}.
  {"socket listen shutdown sockatmark", ""},
  {"socketpair", "write($3)"},
  {"bind connect", "read($1)"},
  {"accept accept4 getsockname getpeername", "update($1, $2)"},
  {"setsockopt", "output($3, $4)"},
  {"getsockopt", "update($3, $4)"},
  {"recv", "input($1, $2)"},
  {"recvfrom", "input($1, $2); set($-2, $-1)"},
  {"recvmsg", "input(each($1[2], 2 * word)); write($1, $1[0], $1[4])"},
  {"send", "output($1, $2)"},
  {"sendto", "output($1, $2); read($4)"},
  {"sendmsg", "output(each($1[2], 2 * word)); read($1[0], $1[4])"},
  {"recvmmsg", "m = inside($1, 8 * word); input(each(m[2], 2 * word)); write(m, m[0], m[4], $4)"},
  {"sendmmsg", "m = inside($1, 8 * word); output(each(m[2], 2 * word)); update(m, m[0], m[4])"},
  {"__cmsg_nxthdr", "pure; read($0, $1); result = inside($1) | null"},

  // Addresses and interfaces.
  {"inet_{addr,aton,pton,network}", "update($0..)"},
  {"inet_ntop", "read($1); write($2); result = $2 | null"},
  {"inet_ntoa", "result = <address text>"},
  {"if_nametoindex sethostname setdomainname", "read($0)"},
  {"if_indextoname", "write($1); result = $1 | null"},
  {"gethostname getdomainname", "write($0)"},
  {"getifaddrs", "$0[0] += <ifaddrs> | null"},
  {"getaddrinfo", "read($0, $1, $2); $3[0] += <addrinfo>"},
  {"getnameinfo", "read($0); write($2, $4)"},
  {"freeaddrinfo freeifaddrs", "write($0)"},

  // The databases. Each function reuses its struct; an `_r` form fills the caller's, and keeps the
  // strings and lists in the caller's buffer.
  {"{set,end}{pw,gr,sp,host,net,proto,serv,ut,utx}ent {set,end}usershell {,u}lckpwdf", ""},
  {"gethost{byname,byname2,byaddr,ent}", "read($0..); write(<hostent>); result = <hostent> | null"},
  {"getserv{byname,byport,ent}", "read($0..); write(<servent>); result = <servent> | null"},
  {"getproto{byname,bynumber,ent}", "read($0..); write(<protoent>); result = <protoent> | null"},
  {"getnet{byname,byaddr,ent}", "read($0..); write(<netent>); result = <netent> | null"},
  {"getpw{nam,uid,ent} fgetpwent", "read($0..); write(<passwd>); result = <passwd> | null"},
  {"getgr{nam,gid,ent} fgetgrent", "read($0..); write(<group>); result = <group> | null"},
  {"getsp{nam,ent} {f,s}getspent", "read($0..); write(<spwd>); result = <spwd> | null"},
  {"put{pw,gr,sp}ent", "p = contents($0); read(p, p[*]); update($1); stream(p, p[*])"},
  {"getpw{nam,uid}_r getspnam_r",
   "read($0); write($2); record($1, inside($2)); $4[0] = $1 | null"},
  {"getgr{nam,gid}_r getprotoby{name,number}_r gethostbyname_r",
   "read($0); p = inside($2); spread($2, p | null); record($1, p); $4[0] = $1 | null; write($5..)"},
  {"getservby{name,port}_r gethostbyname2_r",
   "read($0, $1); p = inside($3); spread($3, p | null); record($2, p); $5[0] = $2 | null; "
   "write($6..)"},
  {"gethostbyaddr_r",
   "read($0); p = inside($4); spread($4, p | null); record($3, p); $6[0] = $3 | null; write($7)"},
  {"getut{,x}{ent,id,line} putut{,x}line", "read($0..); result = <utmp> | null"},
  {"utmp{,x}name updwtmp{,x} initgroups setgroups", "read($0..)"},
  {"getgroups getgrouplist getlogin_r", "update($0..)"},
  {"getlogin getusershell", "result = <passwd text> | null"},
};
// clang-format on

} // namespace

std::span<const ModelRow> network_models() { return kRows; }

} // namespace lfcpa
