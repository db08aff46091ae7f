// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_TURN_H
#define MCPTT_TURN_H

#include <cstdint>
#include <memory>

// How the life of a call, a session or a transaction ends.
//
// Such an object nearly always learns of its end inside one of its own methods, so it cannot be
// destroyed there. Its owner closes it, which sends and traces whatever the end requires, and hands
// it to Retire(). It is destroyed when the entity has finished with the current event. A destructor
// only frees what the object holds. The one exception is a SipResponder, which answers 500 if it is
// dropped, so that no request can stay unanswered.

namespace ns3::mcptt
{

/// An entity's work on one event: a datagram, a timer or something that the user does. Put one on
/// the stack wherever the simulator calls into an entity. Turns may nest.
class Turn
{
  public:
    Turn()
    {
        ++s_depth;
    }

    /// The outermost turn destroys what has been retired.
    ~Turn()
    {
        if (--s_depth == 0 && s_anyRetired)
        {
            DestroyRetired();
        }
    }

    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;

    /// For the assertion in a destructor that its object has been closed. Outside any turn, as at
    /// the end of a test, an object may be dropped as it is.
    static bool IsOpen()
    {
        return s_depth > 0;
    }

  private:
    friend void Retire(std::shared_ptr<const void> object);

    static void DestroyRetired();

    static inline uint32_t s_depth = 0;
    static inline bool s_anyRetired = false;
};

/// Keeps a closed object alive until the outermost turn ends, and then destroys it. Objects are
/// destroyed in the order of their retirement. It takes a `std::unique_ptr` too. A turn must be
/// open.
void Retire(std::shared_ptr<const void> object);

/// Takes the object from its owner, closes it and retires it. Does nothing if there is none.
template <typename Object>
void
CloseAndRetire(std::unique_ptr<Object>& owner)
{
    if (std::unique_ptr<Object> object = std::move(owner))
    {
        object->Close();
        Retire(std::move(object));
    }
}

} // namespace ns3::mcptt

#endif // MCPTT_TURN_H
