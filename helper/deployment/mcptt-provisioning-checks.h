// SPDX-License-Identifier: GPL-2.0-only

#ifndef MCPTT_PROVISIONING_CHECKS_H
#define MCPTT_PROVISIONING_CHECKS_H

namespace ns3::mcptt
{

class Provisioning;

/// Throws InputError if a document names something that does not exist, or asks for something that
/// the attachments of its users or the regrouping of its group rule out.
void CheckProvisioning(const Provisioning& provisioning);

} // namespace ns3::mcptt

#endif // MCPTT_PROVISIONING_CHECKS_H
