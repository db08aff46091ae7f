// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_SCRIPTED_FLOOR_TEST_H
#define MCPTT_SCRIPTED_FLOOR_TEST_H

#include "mcptt-media-test.h"

#include "ns3/mcptt-client-media.h"
#include "ns3/mcptt-direct-network.h"

#include <gmock/gmock.h>

namespace ns3::mcptt
{

/// One ClientMedia, and a floor control server that sends only what the test tells it to.
class ScriptedFloorTest : public MediaTest
{
  protected:
    using Type = FloorMessageType;
    using Outcome = FloorRequestRecord::Outcome;
    using Types = std::vector<Type>;

    /// One way, on the network's default.
    static constexpr int DELAY_MS = 10;
    static constexpr uint32_t SERVER_SSRC = 0x5E5E5E5E;

    ScriptedFloorTest()
    {
        Collect("FloorRequest", m_presses);
        Collect("Transition", m_transitions);
        m_server.audio = m_voicePort->GetLocal();
        m_server.floor = FloorDescription{};
        m_server.floor->endpoint = m_floorPort->GetLocal();
        m_server.floor->floorSsrc = SERVER_SSRC;
    }

    /// Whatever a test has done, the call leaves nothing behind.
    void TearDown() override
    {
        End();
        EXPECT_EQ(m_entity->GetHoldings().machines, 0U);
        EXPECT_EQ(m_entity->GetHoldings().runningTimers, 0U);
        EXPECT_EQ(m_clientHost->GetOpenPortCount(), 0U);
        Simulator::Run();
    }

    /// Ends the call's media, if there is any, as call control would.
    void End()
    {
        if (m_media)
        {
            m_media->Close();
            m_media.reset();
        }
    }

    void Create()
    {
        End();
        m_media.emplace(m_scope, *m_clientHost, *m_settings, m_options);
    }

    /// Starts a call, which stays unanswered.
    void Invite(bool implicitRequest)
    {
        Create();
        m_client = m_media->Offer(implicitRequest);
    }

    /// Brings the client into a call as the called side.
    void Join()
    {
        Create();
        m_client = m_media->Answer(m_server);
    }

    void JoinAndPress()
    {
        Join();
        Press();
    }

    void JoinAndTalk(uint16_t indicator = 0)
    {
        JoinAndPress();
        Send(Type::GRANTED, indicator);
    }

    void JoinAndQueue()
    {
        m_server.floor->queueing = true;
        JoinAndPress();
        Send(Type::QUEUE_POSITION_INFO);
    }

    /// Presses, and waits for a request to reach the server.
    void Press()
    {
        m_media->Press();
        RunMs(DELAY_MS);
    }

    /// Lets go, and waits for the last of the speech and a release to reach the server.
    void Release()
    {
        m_media->Release();
        RunMs(SEND_MS + DELAY_MS);
    }

    /// Sends a message to the client, and waits until it has arrived.
    void Send(const FloorMessage& message)
    {
        m_floorPort->Send(m_client.floor->endpoint, MakeFloorDatagram(message, CALL));
        RunMs(DELAY_MS);
    }

    void Send(Type type, uint16_t indicator = 0)
    {
        FloorMessage message(type);
        if (indicator != 0)
        {
            message.indicator = indicator;
        }
        Send(message);
    }

    void Deny(uint16_t cause)
    {
        FloorMessage deny(Type::DENY);
        deny.rejectCause = cause;
        Send(deny);
    }

    /// The next frame of another user's endless burst.
    DatagramPtr NextFrame()
    {
        const uint16_t frame = m_framesMade++;
        return MakeDatagram(EncodeVoicePacket({frame == 0, 97, frame, 320U * frame, 9}, 33),
                            {Protocol::RTP, "RTP", CALL, BurstId{99}, Simulator::Now()});
    }

    /// Sends a frame to the client, and waits until it has arrived.
    void SendVoice()
    {
        m_voicePort->Send(m_client.audio, NextFrame());
        RunMs(DELAY_MS);
    }

    uint32_t FramesPlayed()
    {
        m_media->Flush();
        uint32_t frames = 0;
        for (const ReceptionRecord& part : m_receptions)
        {
            frames += part.framesPlayed;
        }
        return frames;
    }

    /// All that the client has sent, once what is on its way has arrived.
    Types Sent()
    {
        RunMs(DELAY_MS);
        Types types;
        for (const FloorMessage& message : m_messages)
        {
            types.push_back(message.type);
        }
        return types;
    }

    std::string State() const
    {
        return m_transitions.empty() ? "Start-stop" : m_transitions.back().to;
    }

    /// The outcome of the only press.
    void ExpectPress(Outcome outcome, bool contended) const
    {
        ASSERT_EQ(m_presses.size(), 1U);
        EXPECT_EQ(m_presses[0].call, CALL);
        EXPECT_EQ(m_presses[0].outcome, outcome);
        EXPECT_EQ(m_presses[0].contended, contended);
    }

    std::vector<FloorRequestRecord> m_presses;
    std::vector<TransitionRecord> m_transitions;
    std::vector<FloorMessage> m_messages; ///< From the client
    std::vector<DatagramPtr> m_voice;     ///< From the client
    Ptr<DirectNetwork> m_network = CreateObject<DirectNetwork>();
    Ptr<Transport> m_clientHost = m_network->CreateTransport();
    Ptr<Transport> m_serverHost = m_network->CreateTransport();
    std::unique_ptr<Port> m_voicePort = m_serverHost->OpenMedia(
        [this](const DatagramPtr& packet, const Endpoint&) { m_voice.push_back(packet); });
    std::unique_ptr<Port> m_floorPort =
        m_serverHost->OpenMedia([this](const DatagramPtr& datagram, const Endpoint&) {
            m_messages.push_back(DecodeFloorMessages(datagram->bytes).value().at(0));
        });
    MediaDescription m_server; ///< The server's offer or answer
    MediaDescription m_client; ///< The client's
    MediaOptions m_options;
    std::optional<ClientMedia> m_media;

  private:
    uint16_t m_framesMade = 0;
};

} // namespace ns3::mcptt

#endif // MCPTT_SCRIPTED_FLOOR_TEST_H
