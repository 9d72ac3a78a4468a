"""lwIP, from Debian's source package, with the echo server of inputs/lwip."""

from pathlib import Path

from harness import CommandTest

from bench.debian import source_package

INPUTS = Path(__file__).resolve().parent / "inputs" / "lwip"


class Echo(CommandTest):
    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        top = source_package("lwip") / "src"
        sources = [INPUTS / "echo.c", top / "netif" / "ethernet.c", *top.glob("core/*.c"),
                   *top.glob("core/ipv4/*.c")]
        cls.build("a.out", "-O1", f"-I{INPUTS}", f"-I{top}/include", *map(str, sorted(sources)))

    def test_every_callback_has_just_the_functions_that_were_given_for_it(self) -> None:
        self.execute("./a.out")
        targets: dict[str, set[str]] = {}
        for call in self.json("calls", "a.out")["calls"]:
            self.assertEqual(call["status"], "resolved", call)
            targets.setdefault(call["expression"].split("->")[-1], set()).update(call["targets"])
        self.assertEqual(targets, {
            "accept": {"echo_accept", "tcp_accept_null"},
            "connected": {"client_connected"},
            "custom_free_function": {"ipfrag_free_pbuf_custom"},
            "err_fn": {"echo_error"},
            "errf": {"echo_error"},
            "handler": {"etharp_tmr", "ip_reass_tmr", "lwip_cyclic_timer", "tcp_tmr",
                        "tcpip_tcp_timer"},
            "init": {"card_start"},
            "input": {"ethernet_input"},
            "linkoutput": {"card_send"},
            "output": {"etharp_output"},
            "poll": {"echo_poll"},
            "recv": {"client_receive", "echo_receive", "tcp_recv_null"},
            "sent": {"echo_sent"}})

    def test_the_depth_needs_only_one_recursion_and_the_c_library(self) -> None:
        (main,) = self.json("stack", "a.out")["stacks"]
        self.assertEqual([cause["function"] for cause in main["causes"]],
                         ["pbuf_free", "memcmp", "memcpy"])
        self.lfcpa("stack", "a.out", "--recursion", "pbuf_free=2", "--frame", "memcmp=32",
                   "--frame", "memcpy=32", "--limit", "2048")
