// SPDX-License-Identifier: GPL-2.0-only

#include "mcptt-network-test.h"

#include "ns3/mcptt-error.h"
#include "ns3/mcptt-lte-sidelink.h"
#include "ns3/mcptt-resource-selection.h"
#include "ns3/mcptt-sidelink-channel.h"

#include "ns3/string.h"

#include <cmath>
#include <map>

namespace ns3::mcptt
{

namespace
{

using testing::ElementsAre;

/// Chooses by a function that the test sets.
class ScriptedSelection : public ResourceSelection
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::mcptt::ScriptedSelection")
                                      .SetParent<ResourceSelection>()
                                      .AddConstructor<ScriptedSelection>();
        return tid;
    }

    SidelinkResources Select(const ResourceOffer& offer,
                             UniformRandomVariable& /* random */) override
    {
        return select(offer);
    }

    static inline std::function<SidelinkResources(const ResourceOffer&)> select;
};

class SidelinkSelection : public NetworkTest
{
  protected:
    /// Each user is alone in a group, so that it hears the others only by sensing.
    void Start(const std::string& policy, const std::vector<double>& places)
    {
        const auto sidelink = CreateObject<LteSidelink>();
        sidelink->SetAttribute("ResourceSelection", StringValue(policy));
        sidelink->AssignStreams(1);
        sidelink->GetChannel()->TraceConnectWithoutContext(
            "Grant",
            MakeCallback(&SidelinkSelection::OnGrant, this));
        for (const double x : places)
        {
            AddUser({x, 0, 1.5});
        }
        for (const Ptr<Transport>& user : sidelink->Install(m_users))
        {
            const auto group = static_cast<uint32_t>(0xEF000001 + m_ports.size());
            m_ports.push_back(user->Join({group, MONP_PORT}, nullptr));
        }
        RunFor(MilliSeconds(35));
    }

    /// Each user has a grant in each of so many periods.
    void Send(int periods)
    {
        for (int period = 0; period < periods; ++period)
        {
            for (const auto& port : m_ports)
            {
                // More than one transport block, so that the grant before cannot take it.
                port->Send(port->GetLocal(), MakeDatagram(std::string(150, 'x'), {}));
            }
            RunFor(MilliSeconds(40));
        }
    }

    void OnGrant(const SidelinkChannel::Grant& grant)
    {
        ++m_senders[{Simulator::Now(), grant.controlResource}];
    }

    std::vector<std::unique_ptr<Port>> m_ports;
    std::map<std::pair<Time, uint32_t>, int> m_senders; ///< By period and control resource
};

TEST_F(SidelinkSelection, ADeviceHearsOnlyWhatItCouldDecode)
{
    // Resources 0 and 56 have the subframes 0 and 1. Users 3 and 4 collide. User 5 is out of range.
    const std::vector<uint32_t> resources{0, 56, 1, 4, 4, 5};
    std::vector<std::vector<uint32_t>> heard;
    std::vector<bool> hadSent;
    ScriptedSelection::select = [&](const ResourceOffer& offer) {
        if (offer.device == 0)
        {
            hadSent.push_back(offer.previous.has_value());
            heard.emplace_back();
            for (const HeardGrant& grant : offer.listen())
            {
                heard.back().push_back(grant.resources.pattern);
            }
        }
        return SidelinkResources{resources[offer.device], offer.device, 0};
    };
    Start(ScriptedSelection::GetTypeId().GetName(), {0, 10, 20, 30, -30, 5000});
    Send(2);
    RunFor(MilliSeconds(400));
    const size_t beforePause = heard.size();
    Send(1);
    EXPECT_THAT(heard.at(0), ElementsAre());
    EXPECT_THAT(heard.at(1), ElementsAre(2));
    EXPECT_THAT(heard.at(beforePause), ElementsAre());
    EXPECT_THAT((std::vector<bool>{hadSent[0], hadSent[1], hadSent[beforePause]}),
                ElementsAre(false, true, false));
}

TEST_F(SidelinkSelection, SensingSharesFarFewerControlResourcesThanChance)
{
    constexpr int SENDERS = 30;
    std::vector<double> places;
    for (int user = 0; user < SENDERS; ++user)
    {
        places.push_back(3 * user);
    }
    Start("ns3::mcptt::SensingSelection", places);
    Send(200);
    double grants = 0;
    double shared = 0;
    for (const auto& [resource, senders] : m_senders)
    {
        grants += senders;
        shared += senders > 1 ? senders : 0;
    }
    ASSERT_GE(grants, SENDERS * 199);
    // A fifth of the senders draw anew in a period. Two who meet stay together for 1 / (1 - 0.8^2)
    // periods, which makes a ninth of the collisions of chance. Unheard senders add some more.
    EXPECT_LT(shared / grants, (1 - std::pow(175.0 / 176, SENDERS - 1)) / 3);
}

TEST_F(SidelinkSelection, AChoiceThatWasNotOfferedNamesThePolicy)
{
    for (const SidelinkResources wrong : {SidelinkResources{176, 0, 0}, {0, 28, 0}, {0, 0, 45}})
    {
        ScriptedSelection::select = [wrong](const ResourceOffer&) { return wrong; };
        Start(ScriptedSelection::GetTypeId().GetName(), {0});
        EXPECT_THAT([this] { Send(1); }, ThrowsWith<RunError>("ScriptedSelection"));
        m_ports.clear();
        Restart();
    }
}

TEST_F(SidelinkSelection, SensingKeepsWhatIsFreeAndDrawsFromTheRest)
{
    const std::vector<uint32_t> early{8, 9};
    const std::vector<uint32_t> late{10, 11};
    const std::vector<uint32_t> firstBlocks{0, 1, 2};
    std::vector<HeardGrant> heard{{{0, 0, 0}, 2, -80}, {{1, 1, 1}, 2, -80}};
    ResourceOffer offer{0, 4, {{early, 2, firstBlocks}, {late, 2, firstBlocks}}, {}, [&] {
                            return heard;
                        }};
    const auto policy = CreateObject<SensingSelection>();
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(1);
    const auto count = [&] {
        std::map<std::vector<uint32_t>, int> choices;
        for (int draw = 0; draw < 1000; ++draw)
        {
            const auto [control, pattern, block] = policy->Select(offer, *random);
            ++choices[{control, pattern, block}];
        }
        return choices;
    };
    const auto about = [](const std::vector<uint32_t>& choice, int times) {
        return testing::Pair(choice,
                             testing::AllOf(testing::Gt(times - 50), testing::Lt(times + 50)));
    };
    // Only blocks 2 and 3 of the early pattern are free.
    EXPECT_THAT(count(), ElementsAre(about({2, 0, 2}, 500), about({3, 0, 2}, 500)));
    offer.previous = {2, 0, 2};
    EXPECT_THAT(count(), ElementsAre(about({2, 0, 2}, 800 + 100), about({3, 0, 2}, 100)));
    offer.previous = {2, 1, 0};
    EXPECT_THAT(count(), ElementsAre(about({2, 0, 2}, 800 + 100), about({3, 0, 2}, 100)));
    // With everything in use, it still sends.
    heard = {{{0, 0, 0}, 4, -80}, {{1, 1, 0}, 4, -80}, {{2, 0, 0}, 4, -80}, {{3, 1, 0}, 4, -80}};
    offer.previous.reset();
    EXPECT_EQ(count().size(), 4 * 2 * 3);
}

} // namespace

} // namespace ns3::mcptt
