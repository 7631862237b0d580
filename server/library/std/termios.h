// The settings of a terminal, which are accepted and change nothing.
#pragma once
#include <sys/types.h>

#define NCCS 32
#define VINTR 0
#define VQUIT 1
#define VERASE 2
#define VKILL 3
#define VEOF 4
#define VTIME 5
#define VMIN 6
#define VSTART 8
#define VSTOP 9
#define VSUSP 10
#define VEOL 11
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2
#define TCIFLUSH 0
#define TCOFLUSH 1
#define TCIOFLUSH 2
#define IGNBRK 1
#define BRKINT 2
#define IGNPAR 4
#define PARMRK 010
#define INPCK 020
#define ISTRIP 040
#define INLCR 0100
#define IGNCR 0200
#define ICRNL 0400
#define IXON 02000
#define IXANY 04000
#define IXOFF 010000
#define OPOST 1
#define ONLCR 4
#define OCRNL 010
#define CSIZE 060
#define CS5 0
#define CS6 020
#define CS7 040
#define CS8 060
#define CSTOPB 0100
#define CREAD 0200
#define PARENB 0400
#define PARODD 01000
#define HUPCL 02000
#define CLOCAL 04000
#define CRTSCTS 020000000000
#define ISIG 1
#define ICANON 2
#define ECHO 010
#define ECHOE 020
#define ECHOK 040
#define ECHONL 0100
#define NOFLSH 0200
#define TOSTOP 0400
#define ECHOCTL 01000
#define IEXTEN 0100000
#define B0 0
#define B300 7
#define B1200 011
#define B2400 013
#define B4800 014
#define B9600 015
#define B19200 016
#define B38400 017
#define B57600 010001
#define B115200 010002
#define B230400 010003
#define B460800 010004
#define B921600 010007

typedef unsigned char cc_t;
typedef unsigned speed_t, tcflag_t;

struct termios {
  tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
  cc_t c_line, c_cc[NCCS];
  speed_t c_ispeed, c_ospeed;
};

inline int tcgetattr(int, termios* settings) {
  *settings = {ICRNL | IXON, OPOST | ONLCR, CS8 | CREAD, ISIG | ICANON | ECHO | IEXTEN, 0, {}, B38400, B38400};
  return 0;
}
inline int tcsetattr(int, int, const termios*) { return 0; }
inline int tcflush(int, int) { return 0; }
inline int tcdrain(int) { return 0; }
inline speed_t cfgetispeed(const termios* settings) { return settings->c_ispeed; }
inline speed_t cfgetospeed(const termios* settings) { return settings->c_ospeed; }
inline int cfsetispeed(termios* settings, speed_t speed) { return settings->c_ispeed = speed, 0; }
inline int cfsetospeed(termios* settings, speed_t speed) { return settings->c_ospeed = speed, 0; }
inline int cfsetspeed(termios* settings, speed_t speed) { return settings->c_ispeed = settings->c_ospeed = speed, 0; }
inline void cfmakeraw(termios* settings) {
  settings->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
  settings->c_oflag &= ~OPOST;
  settings->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
  settings->c_cflag = (settings->c_cflag & ~(CSIZE | PARENB)) | CS8;
  settings->c_cc[VMIN] = 1;
  settings->c_cc[VTIME] = 0;
}
