// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SIP_STALLS_H
#define MCPTT_SIP_STALLS_H

#include <cstdint>
#include <functional>
#include <map>
#include <optional>

namespace ns3::mcptt
{

/// The messages of one agent that have been repeated without an answer, and now wait for a
/// backed-off timer. When their peer is known to be reachable again, they are sent at once.
class SipStalls
{
    /// The peer's address, and a number in the order of stalling.
    using Key = std::pair<uint32_t, uint64_t>;

  public:
    /// The place of one message, which it gives up when it is destroyed.
    class Place
    {
      public:
        Place() = default;
        ~Place();
        Place(const Place&) = delete;
        Place& operator=(const Place&) = delete;

        /// `resume` runs at most once. `stalls` must outlive this object.
        void Take(SipStalls& stalls, uint32_t peer, std::function<void()> resume);

      private:
        void Leave();

        SipStalls* m_stalls = nullptr;
        Key m_key;
    };

    /// Resumes the messages to this address, or without one all.
    void Resume(std::optional<uint32_t> peer);

  private:
    std::map<Key, std::function<void()>> m_stalled;
    uint64_t m_count = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_SIP_STALLS_H
