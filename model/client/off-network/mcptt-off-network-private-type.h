// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_OFF_NETWORK_PRIVATE_TYPE_H
#define MCPTT_OFF_NETWORK_PRIVATE_TYPE_H

#include "ns3/mcptt-machine.h"
#include "ns3/mcptt-off-network-private-link.h"
#include "ns3/mcptt-protocol-timer.h"

namespace ns3::mcptt
{

/// The call type control of an off-network private call (TS 24.379 clause 11.2.3).
class OffNetworkPrivateType
{
  public:
    enum Event : uint8_t
    {
        ESTABLISHED,
        RELEASED,
        USER_UPGRADES,
        USER_CANCELS,
        SETUP_REQUEST,
        ACCEPT,
        REJECT,
        CANCEL,
        CANCEL_ACK,
        TFP1_EXPIRES,
        TFP6_EXPIRES,
        TFP8_EXPIRES,
    };

    /// `type` is that of clause 11.2.3.4.2 or 11.2.3.4.3. `onNoResponse` gets TFP1_EXPIRES or
    /// TFP6_EXPIRES when its counter is at the limit.
    OffNetworkPrivateType(OffNetworkPrivateLink& link,
                          Priority type,
                          std::function<void(Event)> onNoResponse);

    void Fire(Event event, const PrivateCallInput& input = {});

    void Close()
    {
        StopTimers();
    }

  private:
    enum State : uint8_t
    {
        Q0,
        Q1,
        Q2,
    };

    using Input = PrivateCallInput;
    using Control = Machine<OffNetworkPrivateType, State, Event, Input>;

    static const Control::Table TABLE;

    bool IsEmergency() const;
    bool MayUpgrade() const;
    bool MayCancel() const;
    bool IsUpgrading() const;
    bool MayRepeatUpgrade() const;
    bool MayRepeatCancel() const;
    bool OffersEmergency(const Input& request) const;
    bool AsksForEmergency(const Input& request) const;

    void StartTfp8();
    void Upgrade();
    void SendUpgrade();
    void CompleteUpgrade(const Input& accept);
    void GiveUpUpgrade();
    void FollowUpgrade(const Input& request);
    void AcceptUpgrade(const Input& request);
    void RejectUpgrade(const Input& request);
    void Cancel();
    void SendCancel();
    void CompleteCancel();
    void GiveUpCancel();
    void FollowCancel(const Input& cancel);
    void Downgrade();
    void AcknowledgeAccept();
    void StopTimers();
    void SetType(Priority type);

    OffNetworkPrivateLink& m_link;
    Priority m_type;
    std::function<void(Event)> m_onNoResponse;
    Control m_machine;
    ProtocolTimer m_tfp1;
    ProtocolTimer m_tfp6;
    ProtocolTimer m_tfp8;
    uint32_t m_cfp1 = 0;
    uint32_t m_cfp6 = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_OFF_NETWORK_PRIVATE_TYPE_H
