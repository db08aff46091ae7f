// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RECOVERY_FIXTURE_H
#define MCPTT_RECOVERY_FIXTURE_H

#include "mcptt-call-test.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::mcptt
{

/// Four users, 10 ms from their participating function, which is 1 ms from the controlling one.
class RecoveryFixture : public CallTest
{
  protected:
    /// From a client to the controlling function and back, in seconds.
    static constexpr double ROUND_TRIP = 0.022;

    using CallTest::CallTest;

    /// Loses the next `count` datagrams of this name from this time on.
    void Lose(const std::string& name, double from, uint32_t count)
    {
        SetFilter([name, from, count](const DatagramRecord& record) mutable {
            const bool lost = count > 0 && record.datagram.labels.name == name &&
                              Simulator::Now() >= Seconds(EPOCH + from);
            count -= lost ? 1 : 0;
            return lost;
        });
    }

    bool IsInCall(const std::string& user, const std::string& group = "ops") const
    {
        return mcptt.GetClient(user)->IsInCall(group);
    }

    /// "outcome|access_ms" of each of the user's presses.
    Rows PressesOf(const std::string& user)
    {
        return Query(
            "SELECT outcome, CAST(round(access_ms) AS INT) FROM floor_requests WHERE user = '" +
            user + "' ORDER BY time_s");
    }

    /// How many invitations the controlling function has made for the user, without repetitions.
    size_t CountInvitations(const std::string& user, const std::string& from = CF) const
    {
        Names dialogs;
        for (const SipMessage& invite : Sent(from, PF, "INVITE"))
        {
            if (InfoIn(invite).requestUri == UserId(user))
            {
                dialogs.emplace(invite.Get("Call-ID"));
            }
        }
        return dialogs.size();
    }

    /// Keeps in `steps` what the user's client reports of its part in calls.
    void WatchSteps(const std::string& user)
    {
        mcptt.GetClient(user)->TraceConnectWithoutContext(
            "Participant",
            MakeCallback(&RecoveryFixture::OnStep, this));
    }

    std::vector<ParticipantRecord::Step> steps;

  private:
    void OnStep(const ParticipantRecord& record)
    {
        steps.push_back(record.step);
    }
};

} // namespace ns3::mcptt

#endif // MCPTT_RECOVERY_FIXTURE_H
