# SPDX-License-Identifier: GPL-2.0-only
#
# Sets mcptt_mimalloc to the words that link mimalloc, whose huge pages halve the time of a large
# run. It stays empty without that library, and with a sanitizer, which has its own allocator.

find_library(MCPTT_MIMALLOC mimalloc)
if(MCPTT_MIMALLOC AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  set(mcptt_mimalloc -Wl,--push-state,--no-as-needed ${MCPTT_MIMALLOC} -Wl,--pop-state)
endif()
