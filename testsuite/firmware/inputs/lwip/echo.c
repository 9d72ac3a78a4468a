/* A TCP echo server on lwIP's raw API, and a client of it. The network card's wire is a loop.
   It exits with 0 once the client has its text back. */
#include <lwip/etharp.h>
#include <lwip/init.h>
#include <lwip/tcp.h>
#include <lwip/timeouts.h>
#include <netif/ethernet.h>

enum { PORT = 7, FRAMES = 16 };

static struct { u16_t length; u8_t bytes[1514]; } wire[FRAMES];
static unsigned sent_frames, taken_frames;
static u32_t now;
static int echoed, errors;
static struct session { unsigned bytes; } session;
static const char text[] = "hello";

u32_t sys_now (void) { return now; }

static err_t card_send (struct netif *card, struct pbuf *frame)
{
  const unsigned slot = sent_frames++ % FRAMES;
  wire[slot].length = pbuf_copy_partial (frame, wire[slot].bytes, sizeof wire[slot].bytes, 0);
  return ERR_OK;
}

static void card_poll (struct netif *card)
{
  while (taken_frames != sent_frames)
    {
      const unsigned slot = taken_frames++ % FRAMES;
      struct pbuf *frame = pbuf_alloc (PBUF_RAW, wire[slot].length, PBUF_POOL);
      if (frame && pbuf_take (frame, wire[slot].bytes, wire[slot].length) == ERR_OK
          && card->input (frame, card) != ERR_OK)
        pbuf_free (frame);
    }
}

static err_t card_start (struct netif *card)
{
  card->output = etharp_output;
  card->linkoutput = card_send;
  card->mtu = 1500;
  card->hwaddr_len = 6;
  card->hwaddr[0] = 2;
  card->flags = NETIF_FLAG_BROADCAST | NETIF_FLAG_ETHARP | NETIF_FLAG_LINK_UP;
  return ERR_OK;
}

static err_t echo_receive (void *argument, struct tcp_pcb *pcb, struct pbuf *data, err_t error)
{
  if (!data)
    return tcp_close (pcb);
  for (struct pbuf *part = data; part; part = part->next)
    tcp_write (pcb, part->payload, part->len, TCP_WRITE_FLAG_COPY);
  tcp_recved (pcb, data->tot_len);
  pbuf_free (data);
  return ERR_OK;
}

static err_t echo_sent (void *argument, struct tcp_pcb *pcb, u16_t length)
{
  ((struct session *) argument)->bytes += length;
  return ERR_OK;
}

static err_t echo_poll (void *argument, struct tcp_pcb *pcb) { return ERR_OK; }
static void echo_error (void *argument, err_t error) { errors++; }

static err_t echo_accept (void *argument, struct tcp_pcb *pcb, err_t error)
{
  tcp_arg (pcb, &session);
  tcp_recv (pcb, echo_receive);
  tcp_sent (pcb, echo_sent);
  tcp_poll (pcb, echo_poll, 2);
  tcp_err (pcb, echo_error);
  return ERR_OK;
}

static err_t client_receive (void *argument, struct tcp_pcb *pcb, struct pbuf *data, err_t error)
{
  if (data)
    {
      echoed = pbuf_memcmp (data, 0, text, sizeof text) == 0;
      pbuf_free (data);
    }
  return ERR_OK;
}

static err_t client_connected (void *argument, struct tcp_pcb *pcb, err_t error)
{
  tcp_recv (pcb, client_receive);
  return tcp_write (pcb, text, sizeof text, TCP_WRITE_FLAG_COPY);
}

int main (void)
{
  static struct netif card;
  ip4_addr_t address, mask;
  IP4_ADDR (&address, 192, 0, 2, 1);
  IP4_ADDR (&mask, 255, 255, 255, 0);
  lwip_init ();
  netif_add (&card, &address, &mask, &address, NULL, card_start, ethernet_input);
  netif_set_up (&card);

  struct tcp_pcb *server = tcp_new ();
  tcp_bind (server, IP_ANY_TYPE, PORT);
  tcp_accept (tcp_listen (server), echo_accept);
  tcp_connect (tcp_new (), &address, PORT, client_connected);
  for (; now < 10000; now += 50)
    {
      card_poll (&card);
      sys_check_timeouts ();
    }
  return !(echoed && session.bytes == sizeof text && errors == 0);
}
