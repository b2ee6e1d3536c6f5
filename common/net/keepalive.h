/* TCP options for a link of small messages that may be silent for days. */
#ifndef TRIPLANE_COMMON_NET_KEEPALIVE_H
#define TRIPLANE_COMMON_NET_KEEPALIVE_H

#include <linux/sockios.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "common/macros.h"

/* Sends without delay, and notices after about that much silence that the peer has lost power. */
static inline void keepalive_enable(int fd, uint32_t timeout_ms)
{
	const int on = 1, probes = 3;
	const int idle_s = (int)MAX(timeout_ms / 2000, 1);
	const int interval_s = MAX(idle_s / probes, 1);

	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof(on));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &idle_s, sizeof(idle_s));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &interval_s, sizeof(interval_s));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPCNT, &probes, sizeof(probes));
}

/* While output is unacknowledged, Linux sends that again instead, for a quarter of an hour. */
static inline bool keepalive_is_suspended(int fd)
{
	int size;

	return ioctl(fd, SIOCOUTQ, &size) == 0 && size > 0;
}

/* Whether the peer has been silent that long, though data or window probes were sent again. */
static inline bool keepalive_is_unanswered(int fd, uint32_t timeout_ms)
{
	struct tcp_info info;

	if (getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){ sizeof(info) }) < 0)
		return false;
	return info.tcpi_last_ack_recv >= timeout_ms &&
	       (info.tcpi_probes > 1 ||
		(info.tcpi_retransmits && info.tcpi_last_data_sent < info.tcpi_last_ack_recv));
}

#endif
