// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_RINGING_POLICY_H
#define MCPTT_RINGING_POLICY_H

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/vector.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::mcptt
{

/// Gives the present position of the user with this name, if it is known. It stands for a location
/// service, and is the only way in which a controlling function learns positions.
using UserLocator = std::function<std::optional<Vector>(const std::string& user)>;

/// A first-to-answer call that nobody has answered yet. Users are given by their names.
struct RingingCall
{
    std::string caller;
    std::string alias; ///< The name of the functional alias that was called, or empty
    bool emergency = false;
    /// The targets who have not been invited yet, in the order of the caller's list. The holders of
    /// an alias are in the order of their activation. It is never empty.
    std::vector<std::string> waiting;
    uint32_t invited = 0; ///< How many have been invited, and have not refused or failed
    uint32_t stage = 0;   ///< How often the policy has been asked about this call before
    Time elapsed;         ///< Since the first stage
    UserLocator locate;
};

/// Whom to invite now. Those who were invited before go on ringing.
struct RingingStage
{
    std::vector<size_t> targets; ///< Different indices into RingingCall::waiting; may be empty
    /// How long to wait before the next stage: at least 1 ms. Without it, there is another stage
    /// only when all who were invited have refused or failed.
    std::optional<Time> next;
};

/**
 * Decides whom a first-to-answer call rings, and when. Each controlling function has one, which its
 * attribute "Ringing" chooses.
 *
 * While targets are waiting, the function asks at the start of a call, when the time that the last
 * stage gave has passed, and at once when all who were invited have refused or failed. The call
 * fails if nobody is invited and no stage is due. The timer NoAnswer limits the whole call.
 */
class RingingPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    virtual RingingStage ChooseStage(const RingingCall& call) = 0;
};

/// Rings all targets at once, as TS 24.379 clause 11.1.1.4.2 does. This is the default.
class SimultaneousRinging : public RingingPolicy
{
  public:
    static TypeId GetTypeId();

    RingingStage ChooseStage(const RingingCall& call) override;
};

/// Rings "Users" more targets, in the list's order, after each "Interval".
class StagedRinging : public RingingPolicy
{
  public:
    static TypeId GetTypeId();

    RingingStage ChooseStage(const RingingCall& call) override;

  protected:
    /// The indices of all waiting targets, in the order in which they are to be rung.
    virtual std::vector<size_t> Rank(const RingingCall& call);

  private:
    uint32_t m_users = 0;
    Time m_interval;
};

/// The same stages, each with the waiting targets who are then nearest to the caller in a straight
/// line. Those whose distance is unknown come last. Ties keep the list's order.
class NearestRinging : public StagedRinging
{
  public:
    static TypeId GetTypeId();

  protected:
    std::vector<size_t> Rank(const RingingCall& call) override;
};

} // namespace ns3::mcptt

#endif // MCPTT_RINGING_POLICY_H
