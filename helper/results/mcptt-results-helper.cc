// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/mcptt-results-helper.h"

#include "ns3/mcptt-access-network.h"
#include "ns3/mcptt-call-log.h"
#include "ns3/mcptt-deployment-helper.h"
#include "ns3/mcptt-entity.h"
#include "ns3/mcptt-error.h"
#include "ns3/mcptt-metric-log.h"
#include "ns3/mcptt-origin-log.h"
#include "ns3/mcptt-position-log.h"
#include "ns3/mcptt-results-file.h"
#include "ns3/mcptt-run-caveats.h"
#include "ns3/mcptt-run-verdict.h"
#include "ns3/mcptt-signalling-log.h"

#include "ns3/log.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <chrono>
#include <unordered_set>

namespace ns3::mcptt
{

NS_LOG_COMPONENT_DEFINE("McpttResultsHelper");

namespace
{

const char*
TextOf(ResultsDetail detail)
{
    return std::array{"kpi", "signalling", "media"}.at(static_cast<size_t>(detail));
}

const char*
TextOf(RunStatus status)
{
    return std::array{"complete", "interrupted", "failed"}.at(static_cast<size_t>(status));
}

void
CheckTargets(const KpiTargets& targets)
{
    if (!(targets.voiceLoss >= 0 && targets.voiceLoss <= 1))
    {
        throw InputError("the limit on lost voice must be a share from 0 to 1");
    }
    if (!(targets.availability >= 0 && targets.availability <= 1))
    {
        throw InputError("the required availability must be a share from 0 to 1");
    }
    for (const Kpi kpi : ALL_KPIS)
    {
        const auto& [limit, share] = targets[kpi];
        const bool valid = limit.IsStrictlyPositive() && share >= 0 && share <= 1;
        if (!valid)
        {
            throw InputError(std::string("the KPI ") + KpiName(kpi) +
                             " needs a limit above 0 and a share from 0 to 1");
        }
    }
}

/// Commits the row of a new run, and returns its `run_id`.
int64_t
AddRun(const sql::Database& database, const ResultsOptions& options)
{
    sql::Transaction transaction(database);
    sql::Statement(database,
                   "INSERT INTO runs (status, seed, run, scenario, module_version, ns3_version, "
                   "detail, started_utc, measure_from_s, command_line) VALUES ('running', ?, ?, "
                   "nullif(?, ''), ?, ?, ?, datetime(), ? / 1e9, nullif(?, ''))")
        .With({RngSeedManager::GetSeed(),
               RngSeedManager::GetRun(),
               options.scenario,
               MCPTT_VERSION,
               MCPTT_NS3_VERSION,
               TextOf(options.detail),
               options.measureFrom.GetNanoSeconds(),
               ReadCommandLine()})
        .Run();
    const int64_t runId = sql::QueryInteger(database, "SELECT last_insert_rowid()").value_or(0);
    sql::Statement add(database, "INSERT OR REPLACE INTO run_parameters VALUES (?, ?, ?)");
    for (const auto& [key, value] : options.parameters)
    {
        add.With({runId, key, value}).Run();
    }
    transaction.Commit();
    return runId;
}

/// A run for as long as it is being recorded.
struct Recording
{
    Recording(const std::string& path, const ResultsOptions& options)
        : detail(options.detail),
          measureFrom(options.measureFrom),
          database(OpenResultsForWriting(path)),
          runId(AddRun(database, options)),
          service(writer, measureFrom.GetNanoSeconds(), options.targets.availability),
          calls(writer, options.targets, measureFrom.GetNanoSeconds(), service)
    {
        writer.Flush();
    }

    /// Calls `log` with the time. It throws nothing, since destructors report records too.
    template <typename Log>
    void Guard(const Log& log)
    {
        if (!error.empty())
        {
            return;
        }
        try
        {
            latest = Simulator::Now().GetNanoSeconds();
            log(latest);
        }
        catch (const std::runtime_error& failure)
        {
            NS_LOG_ERROR("recording has failed, so the simulation stops: " << failure.what());
            error = failure.what();
            Simulator::Stop();
        }
    }

    void SetStatus(RunStatus status) const
    {
        const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - started;
        sql::Statement(database,
                       "UPDATE runs SET status = ?, simulated_s = ? / 1e9, wall_s = ? "
                       "WHERE run_id = ?")
            .With({TextOf(status), latest, wall.count(), runId})
            .Run();
    }

    const std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
    const ResultsDetail detail;
    const Time measureFrom;
    const sql::Database database;
    const int64_t runId;
    RunWriter writer{database, runId};
    ServiceLog service;
    CallLog calls;
    SignallingLog signalling{writer};
    PositionLog positions{writer};
    MetricLog metrics{writer};
    OriginLog origin{writer};
    const RunWriter::Change addCellLoad =
        writer.Prepare("INSERT INTO stored_cell_load VALUES (?, ?, ?, ?, ?, ?, ?)");
    const RunWriter::Change addServerLoad =
        writer.Prepare("INSERT INTO stored_server_load VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
    bool originIsDue = false; ///< Whether an event that writes `origin` is scheduled
    int64_t latest = 0;       ///< The simulated time of the last record
    std::string error;        ///< Why recording has stopped
};

/// Connects one object's trace sources to a recording, which the object may outlive.
class Tap : public SimpleRefCount<Tap>
{
  public:
    Tap(Recording& recording, NameId entity)
        : m_recording(&recording),
          m_entity(entity)
    {
    }

    /// The client that reports, if it is one. The recording keeps it alive.
    void SetClient(const Client* client)
    {
        m_client = client;
    }

    void Cut()
    {
        m_recording = nullptr;
    }

    template <typename Record>
    void Connect(ObjectBase& object, const char* source, void (Tap::*sink)(const Record&))
    {
        if (!object.TraceConnectWithoutContext(source, MakeCallback(sink, Ptr<Tap>(this))))
        {
            throw RunError(std::string("there is no trace source ") + source);
        }
    }

    template <typename Record>
    void OnCall(const Record& record)
    {
        Pass([&](int64_t now) { m_recording->calls.Log(record, m_entity, now); });
    }

    template <typename Record>
    void OnSignalling(const Record& record)
    {
        Pass([&](int64_t now) { m_recording->signalling.Log(record, m_entity, now); });
    }

    template <void (SignallingLog::*LOG)(const DatagramRecord&, NameId, int64_t)>
    void OnDatagram(const DatagramRecord& record)
    {
        if (m_recording && (record.datagram.labels.protocol != Protocol::RTP ||
                            m_recording->detail == ResultsDetail::MEDIA))
        {
            Pass([&](int64_t now) { (m_recording->signalling.*LOG)(record, m_entity, now); });
        }
    }

    void OnStart()
    {
        Pass([&](int64_t /* now */) {
            m_recording->originIsDue = false;
            m_recording->origin.Write();
        });
    }

    void OnPress(const FloorRequestRecord& record)
    {
        Pass([&](int64_t now) {
            m_recording->calls.Log(record, m_entity, m_client && m_client->IsInEmergency(), now);
        });
    }

    void OnStanding(const StandingRecord& record)
    {
        Pass([&](int64_t now) { m_recording->service.Note(record, m_entity, now); });
    }

    void OnLink(const LinkRecord& record)
    {
        Pass([&](int64_t now) { m_recording->service.NoteLink(record.fault, m_entity, now); });
    }

    void OnLoss(const DatagramRecord& record)
    {
        if (m_recording)
        {
            m_recording->signalling.CountLoss(record, m_entity);
        }
    }

    void OnCellLoad(const CellLoadRecord& record)
    {
        Pass([&](int64_t now) {
            RunWriter& writer = m_recording->writer;
            writer.Add(m_recording->addCellLoad,
                       {writer.NextSeq(),
                        now,
                        record.cell,
                        record.uplinkShare,
                        record.downlinkShare,
                        record.users});
        });
    }

    void OnServerLoad(const ServerLoadRecord& record)
    {
        Pass([&](int64_t now) {
            RunWriter& writer = m_recording->writer;
            const auto& wait = record.meanWait;
            writer.Add(m_recording->addServerLoad,
                       {writer.NextSeq(),
                        now,
                        m_entity,
                        record.utilisation,
                        record.queueLength,
                        record.served,
                        wait ? std::optional(wait->GetNanoSeconds()) : std::nullopt,
                        record.refused});
        });
    }

  private:
    template <typename Log>
    void Pass(const Log& log)
    {
        if (m_recording)
        {
            m_recording->Guard(log);
        }
    }

    Recording* m_recording;
    NameId m_entity;
    const Client* m_client = nullptr;
};

} // namespace

struct ResultsHelper::Impl
{
    Recording& GetRecording() const
    {
        if (!recording)
        {
            throw RunError("the recording of this run has ended");
        }
        return *recording;
    }

    /// Nothing if the object is watched already.
    Ptr<Tap> NewTap(const Ptr<Object>& object, const std::string& entityName)
    {
        Recording& run = GetRecording();
        if (!watched.insert(PeekPointer(object)).second)
        {
            return nullptr;
        }
        objects.push_back(object);
        return taps.emplace_back(Create<Tap>(run, run.writer.Name(entityName)));
    }

    /// Attributes are read when the simulation starts, since a script may set them until then.
    OriginLog& GetOrigin()
    {
        Recording& run = GetRecording();
        if (!std::exchange(run.originIsDue, true))
        {
            Simulator::ScheduleNow(&Tap::OnStart, taps.emplace_back(Create<Tap>(run, NameId{})));
        }
        return run.origin;
    }

    void Collect()
    {
        Recording& run = *recording;
        if (Simulator::Now().GetNanoSeconds() < run.latest)
        {
            throw RunError("ResultsHelper::Finish() must come before Simulator::Destroy()");
        }
        for (const Ptr<Object>& object : objects)
        {
            if (const auto entity = DynamicCast<Entity>(object))
            {
                entity->FlushMeasurements();
            }
        }
        run.Guard([&run](int64_t now) {
            run.origin.Write();
            run.calls.Finish(now);
            run.service.Finish(now);
            run.signalling.Finish();
            run.positions.Finish();
            run.writer.Flush();
        });
        if (!run.error.empty())
        {
            throw RunError("the results of this run are incomplete: " + run.error);
        }
    }

    /// Stores the status, the warnings and the verdict together, so that no reader sees a part.
    void Conclude(RunStatus status)
    {
        NS_LOG_INFO("run " << runId << " of " << path << " is " << TextOf(status));
        const Recording& run = *recording;
        warnings = caveats.Gather(run.database, runId, run.measureFrom, Simulator::Now());
        sql::Transaction transaction(run.database);
        run.SetStatus(status);
        for (const RunWarning& warning : warnings)
        {
            StoreWarning(run.database, runId, warning);
        }
        JudgeRun(run.database, runId);
        transaction.Commit();
    }

    /// Saves what can still be saved. If nothing can, the run stays "running": unfinished too.
    void Abandon() noexcept
    {
        NS_LOG_WARN("run " << runId << " of " << path << " ends without its results");
        try
        {
            recording->SetStatus(RunStatus::FAILED);
            if (recording->error.empty())
            {
                recording->writer.Flush();
            }
        }
        catch (const std::exception& failure)
        {
            recording->error = failure.what();
        }
        Close();
    }

    void Close()
    {
        for (const Ptr<Tap>& tap : taps)
        {
            tap->Cut();
        }
        recording.reset();
        objects.clear();
    }

    void Watch(const std::string& entityName, const Ptr<Transport>& transport, bool decidesService)
    {
        Recording& run = GetRecording();
        const Ptr<Tap> tap = NewTap(transport, entityName);
        if (tap)
        {
            tap->Connect(*transport, "Drop", &Tap::OnLoss);
            tap->Connect(*transport, "SegmentDrop", &Tap::OnLoss);
        }
        if (tap && decidesService)
        {
            tap->Connect(*transport, "Link", &Tap::OnLink);
            tap->OnLink({transport->GetLinkFault()});
        }
        if (tap && run.detail != ResultsDetail::KPI)
        {
            run.signalling.AddTransport(run.writer.Name(entityName), transport);
            tap->Connect(*transport, "Tx", &Tap::OnDatagram<&SignallingLog::LogSent>);
            tap->Connect(*transport, "Rx", &Tap::OnDatagram<&SignallingLog::LogReceived>);
            tap->Connect(*transport, "Drop", &Tap::OnDatagram<&SignallingLog::LogDropped>);
        }
    }

    std::string path;
    int64_t runId = 0;
    std::unique_ptr<Recording> recording;
    std::vector<Ptr<Object>> objects;
    std::unordered_set<const Object*> watched;
    std::vector<Ptr<Tap>> taps;
    RunCaveats caveats;
    std::vector<RunWarning> warnings;
};

ResultsHelper::ResultsHelper(const std::string& path, const ResultsOptions& options)
    : m_impl(std::make_unique<Impl>())
{
    CheckTargets(options.targets);
    if (options.measureFrom.IsStrictlyNegative())
    {
        throw InputError("the time from which KPIs are measured cannot be negative");
    }
    m_impl->path = path;
    m_impl->caveats = RunCaveats(options.warnings);
    m_impl->recording = std::make_unique<Recording>(path, options);
    m_impl->runId = m_impl->recording->runId;
}

ResultsHelper::~ResultsHelper()
{
    if (m_impl->recording)
    {
        m_impl->Abandon();
    }
}

void
ResultsHelper::Watch(McpttHelper& mcptt)
{
    m_impl->GetRecording().service.Start(mcptt);
    m_impl->caveats.Watch(mcptt);
    m_impl->GetOrigin().Add(mcptt);
    // An entity's first transport decides whether it has service. A second one may be a user's
    // sidelink, which stays up where the access network has no coverage.
    std::unordered_set<std::string> seen;
    for (const auto& [name, transport] : mcptt.GetTransports())
    {
        m_impl->Watch(name, transport, seen.insert(name).second);
    }
    for (const Ptr<Entity>& entity : mcptt.GetEntities())
    {
        Watch(entity);
    }
    Watch(mcptt.GetNetwork());
    for (const std::string& user : mcptt.GetOutsideUsers())
    {
        Recording& run = m_impl->GetRecording();
        run.calls.AddOutsideUser(run.writer.Name(user));
    }
    m_impl->GetRecording().positions.Start(mcptt);
    for (const auto& [address, group] : mcptt.GetMulticastGroups())
    {
        Recording& run = m_impl->GetRecording();
        run.signalling.AddMulticastGroup(run.writer.Name(group), address);
    }
    for (const Ptr<CallTraffic>& traffic : mcptt.GetCallTraffic())
    {
        Watch(traffic);
    }
}

void
ResultsHelper::Watch(const Ptr<Entity>& entity)
{
    if (entity->GetName().empty())
    {
        throw InputError("an entity needs a name before its results can be recorded");
    }
    const Ptr<Tap> tap = m_impl->NewTap(entity, entity->GetName());
    if (!tap)
    {
        return;
    }
    const Ptr<Client> client = DynamicCast<Client>(entity);
    m_impl->GetOrigin().Add((client ? "client:" : "") + entity->GetName(), entity);
    tap->SetClient(PeekPointer(client));
    tap->Connect(*entity, "Call", &Tap::OnCall<CallRecord>);
    tap->Connect(*entity, "CallEnd", &Tap::OnCall<CallEndRecord>);
    tap->Connect(*entity, "Participant", &Tap::OnCall<ParticipantRecord>);
    tap->Connect(*entity, "FloorRequest", &Tap::OnPress);
    tap->Connect(*entity, "Burst", &Tap::OnCall<BurstRecord>);
    tap->Connect(*entity, "Reception", &Tap::OnCall<ReceptionRecord>);
    tap->Connect(*entity, "LateEntry", &Tap::OnCall<LateEntryRecord>);
    tap->Connect(*entity, "Speech", &Tap::OnCall<SpeechRecord>);
    tap->Connect(*entity, "Wish", &Tap::OnCall<WishRecord>);
    tap->Connect(*entity, "Standing", &Tap::OnStanding);
    if (DynamicCast<ServerFunction>(entity))
    {
        tap->Connect(*entity, "ServerLoad", &Tap::OnServerLoad);
    }
    if (m_impl->recording->detail != ResultsDetail::KPI)
    {
        tap->Connect(*entity, "Transition", &Tap::OnSignalling<TransitionRecord>);
        tap->Connect(*entity, "Timer", &Tap::OnSignalling<TimerRecord>);
    }
}

void
ResultsHelper::Watch(const std::string& entityName, const Ptr<Transport>& transport)
{
    m_impl->Watch(entityName, transport, true);
}

void
ResultsHelper::Watch(const Ptr<AccessNetwork>& network)
{
    if (const Ptr<Tap> tap = m_impl->NewTap(network, ""))
    {
        m_impl->GetOrigin().Add("network", network);
        tap->Connect(*network, "CellLoad", &Tap::OnCellLoad);
    }
}

void
ResultsHelper::Watch(const Ptr<CallTraffic>& traffic)
{
    if (const Ptr<Tap> tap = m_impl->NewTap(traffic, traffic->GetName()))
    {
        m_impl->GetOrigin().Add("calls:" + traffic->GetName(), traffic);
        tap->Connect(*traffic, "Arrival", &Tap::OnCall<ArrivalRecord>);
    }
}

void
ResultsHelper::AddMetric(const std::string& name, double value, const std::string& unit)
{
    m_impl->GetRecording().metrics.Add(name, value, unit);
}

void
ResultsHelper::Finish(RunStatus status)
{
    m_impl->GetRecording();
    try
    {
        m_impl->Collect();
        m_impl->Conclude(status);
    }
    catch (...)
    {
        m_impl->Abandon();
        throw;
    }
    m_impl->Close();
}

void
ResultsHelper::PrintSummary(std::ostream& out, SummaryFormat format) const
{
    mcptt::PrintSummary(m_impl->path, out, format, m_impl->runId);
}

const std::vector<RunWarning>&
ResultsHelper::GetWarnings() const
{
    return m_impl->warnings;
}

int64_t
ResultsHelper::GetRunId() const
{
    return m_impl->runId;
}

} // namespace ns3::mcptt
