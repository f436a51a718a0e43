using FloodForecast.Forecasting;

namespace FloodForecast.Service.Storage;

/// <summary>
/// The store's tables. What a released script does never changes: a later version is one more script, run on top of it.
/// </summary>
internal static class Schema
{
    /// <summary>"FlFc", in the file's header.</summary>
    public const int ApplicationId = 0x466C4663;

    private const string FirstTables = """
        CREATE TABLE store (id TEXT NOT NULL, probe BLOB) STRICT;
        INSERT INTO store (id) VALUES (lower(hex(randomblob(4))));

        -- The journal: a correction is a later row for the same gauge and time.
        CREATE TABLE readings (
            id INTEGER PRIMARY KEY AUTOINCREMENT, gauge TEXT NOT NULL, time INTEGER NOT NULL,
            stage REAL NOT NULL, flag INTEGER NOT NULL, received INTEGER NOT NULL) STRICT;
        -- It holds the values too, since one gauge's rows lie far apart in the table.
        CREATE INDEX readings_by_time ON readings (gauge, time, flag, stage);

        -- Readings that came after a reach's rewind window had passed them, which a later rewind must not pick up.
        CREATE TABLE too_late (
            reach TEXT NOT NULL, reading INTEGER NOT NULL, PRIMARY KEY (reach, reading)) STRICT, WITHOUT ROWID;

        CREATE TABLE bad_periods (
            id INTEGER PRIMARY KEY, gauge TEXT NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL,
            author TEXT NOT NULL, reason TEXT NOT NULL) STRICT;
        CREATE INDEX bad_periods_by_gauge ON bad_periods (gauge);

        CREATE TABLE schedules (gauge TEXT PRIMARY KEY, points TEXT NOT NULL) STRICT;

        CREATE TABLE reaches (
            id TEXT PRIMARY KEY, fingerprint TEXT NOT NULL, last_issued INTEGER, owes_revision INTEGER NOT NULL) STRICT;

        -- A reach's base state, and the checkpoints after it, which are only a cache.
        CREATE TABLE states (
            reach TEXT NOT NULL, time INTEGER NOT NULL, is_base INTEGER NOT NULL,
            version INTEGER NOT NULL, state BLOB NOT NULL,
            PRIMARY KEY (reach, time)) STRICT;

        CREATE TABLE forecasts (
            id INTEGER PRIMARY KEY AUTOINCREMENT, reach TEXT NOT NULL, issued INTEGER NOT NULL,
            revision INTEGER NOT NULL, created INTEGER NOT NULL, gauge TEXT NOT NULL, step INTEGER NOT NULL,
            reasons TEXT NOT NULL, points BLOB NOT NULL,
            is_above_range INTEGER NOT NULL, is_tentative INTEGER NOT NULL, lateral_inflow REAL,
            UNIQUE (reach, issued, revision)) STRICT;
        CREATE INDEX forecasts_by_reach ON forecasts (reach);

        CREATE TABLE open_alerts (subject TEXT PRIMARY KEY, alert TEXT NOT NULL) STRICT;
        CREATE TABLE notices (
            id INTEGER PRIMARY KEY AUTOINCREMENT, alert TEXT NOT NULL, gauge TEXT, time INTEGER NOT NULL,
            is_public INTEGER NOT NULL, notice TEXT NOT NULL) STRICT;
        CREATE INDEX notices_by_alert ON notices (alert);
        CREATE INDEX notices_by_gauge ON notices (gauge);
        CREATE TABLE examined (gauge TEXT PRIMARY KEY, time INTEGER NOT NULL) STRICT;
        CREATE TABLE silences (
            id INTEGER PRIMARY KEY, gauge TEXT, until INTEGER NOT NULL,
            author TEXT NOT NULL, reason TEXT NOT NULL) STRICT;

        -- What each sink has yet to be sent. Order matters only within a stream. An entry with a refusal is set aside.
        CREATE TABLE outbox (
            id INTEGER PRIMARY KEY AUTOINCREMENT, sink TEXT NOT NULL, stream TEXT NOT NULL,
            kind INTEGER NOT NULL, item INTEGER NOT NULL, refusal TEXT) STRICT;
        CREATE INDEX outbox_waiting ON outbox (sink) WHERE refusal IS NULL;
        CREATE INDEX outbox_by_stream ON outbox (sink, stream) WHERE stream <> '';
        """;

    private const string RetiredBases = """
        -- A reach's base state under a configuration that it no longer has, in case the change is undone.
        CREATE TABLE retired_bases (
            id INTEGER PRIMARY KEY, reach TEXT NOT NULL, fingerprint TEXT NOT NULL, time INTEGER NOT NULL,
            version INTEGER NOT NULL, state BLOB NOT NULL,
            UNIQUE (reach, fingerprint)) STRICT;
        """;

    private const string DoubtsInForecasts = """
        -- The gauges that a forecast did not believe, as JSON. It is null if it believed them all.
        ALTER TABLE forecasts ADD COLUMN doubts TEXT;
        """;

    private const string StartsOfSilences = """
        -- When a silence was made, since it covers only what was known then. It is null in those of earlier releases.
        ALTER TABLE silences ADD COLUMN started INTEGER;
        """;

    private const string StaffReadings = """
        -- Who entered each staff reading in the journal, and who withdrew it.
        CREATE TABLE staff_readings (
            reading INTEGER PRIMARY KEY, gauge TEXT NOT NULL, author TEXT NOT NULL, reason TEXT NOT NULL,
            withdrawn_by TEXT, withdrawn_reason TEXT, owes_review INTEGER NOT NULL DEFAULT 0) STRICT;
        CREATE INDEX staff_readings_by_gauge ON staff_readings (gauge);
        CREATE INDEX staff_readings_to_review ON staff_readings (owes_review) WHERE owes_review = 1;
        INSERT INTO staff_readings (reading, gauge, author, reason)
            SELECT id, gauge, 'an operator', '' FROM readings WHERE flag = 2;
        """;

    private const string HeldEntries = """
        -- An entry with a hold was refused for that reason, and is tried again when it is due.
        ALTER TABLE outbox ADD COLUMN hold TEXT;
        ALTER TABLE outbox ADD COLUMN due INTEGER;
        ALTER TABLE outbox ADD COLUMN tries INTEGER NOT NULL DEFAULT 0;
        -- The recipients that need it no longer, as a JSON array, for a sink that has several.
        ALTER TABLE outbox ADD COLUMN reached TEXT;
        CREATE INDEX outbox_unheld ON outbox (sink) WHERE refusal IS NULL AND hold IS NULL;
        CREATE INDEX outbox_held ON outbox (sink) WHERE hold IS NOT NULL;
        CREATE INDEX outbox_held_by_due ON outbox (sink, due) WHERE hold IS NOT NULL;
        CREATE INDEX outbox_held_by_tries ON outbox (sink, tries) WHERE hold IS NOT NULL;
        """;

    private const string KeptMessages = """
        -- The messages that the daemon failed on, as they came.
        CREATE TABLE kept_messages (
            id INTEGER PRIMARY KEY AUTOINCREMENT, topic TEXT NOT NULL, payload BLOB NOT NULL,
            may_be_old INTEGER NOT NULL, received INTEGER NOT NULL, cause TEXT NOT NULL,
            UNIQUE (topic, received, payload)) STRICT;
        """;

    private const string OperatorActs = """
        -- What a primary and its spare tell each other of their operators' changes: the last on each subject.
        CREATE TABLE operator_acts (
            id INTEGER PRIMARY KEY AUTOINCREMENT, gauge TEXT NOT NULL, subject TEXT NOT NULL,
            made INTEGER NOT NULL, act TEXT NOT NULL,
            UNIQUE (gauge, subject)) STRICT;
        """;

    private const string Subscriptions = """
        -- The filters that a lasting session at an outside broker may hold, since a broker cannot be asked.
        CREATE TABLE subscriptions (
            session TEXT NOT NULL, filter TEXT NOT NULL, PRIMARY KEY (session, filter)) STRICT, WITHOUT ROWID;
        """;

    private const string CapMessages = """
        -- Each CAP message as it was published. One that renews or corrects an alert has no notice.
        CREATE TABLE cap_messages (
            id INTEGER PRIMARY KEY AUTOINCREMENT, alert TEXT NOT NULL, notice INTEGER, identifier TEXT NOT NULL,
            sent INTEGER NOT NULL, expires INTEGER NOT NULL, is_cancel INTEGER NOT NULL,
            gist TEXT NOT NULL, xml TEXT NOT NULL) STRICT;
        CREATE INDEX cap_messages_by_alert ON cap_messages (alert);
        CREATE INDEX cap_messages_by_notice ON cap_messages (notice);
        CREATE INDEX cap_messages_by_identifier ON cap_messages (identifier);
        CREATE INDEX cap_messages_by_expiry ON cap_messages (expires);
        CREATE INDEX public_notices ON notices (id) WHERE is_public = 1;
        """;

    private const string WithheldPoints = """
        -- The readings that InfluxDB was told are not good, or is being told are good after all.
        CREATE TABLE withheld_points (
            gauge TEXT NOT NULL, time INTEGER NOT NULL, told INTEGER, has_stage INTEGER NOT NULL,
            PRIMARY KEY (gauge, time)) STRICT, WITHOUT ROWID;
        """;

    private const string Listeners = """
        -- The channels that have been told of an alert, and so are owed its end whatever their filters become.
        CREATE TABLE listeners (
            alert TEXT NOT NULL, channel TEXT NOT NULL, PRIMARY KEY (alert, channel)) STRICT, WITHOUT ROWID;
        -- A channel's stream is its alert's id without the time, so that one gauge's alerts stay in order.
        UPDATE outbox SET stream = substr(stream, 1, length(stream) - length('-20200101T060000Z'))
            WHERE sink <> 'mqtt' AND stream GLOB '*-????????T??????Z';
        """;

    private const string KnownGauges = """
        -- What each configured gauge can be known by once its id is changed, and the id that it had before.
        CREATE TABLE gauges (id TEXT PRIMARY KEY, topic TEXT NOT NULL, name TEXT NOT NULL, former_id TEXT) STRICT;
        """;

    private const string RainForms = """
        -- What a rain gauge's number means, as a RainForm. It is null at any other gauge.
        ALTER TABLE readings ADD COLUMN form INTEGER;
        DROP INDEX readings_by_time;
        CREATE INDEX readings_by_time ON readings (gauge, time, flag, stage, form);
        """;

    private const string RainForecasts = """
        -- Each rain forecast that came into use. Its amounts are JSON: the times, and each member's millimetres.
        CREATE TABLE rain_forecasts (
            id INTEGER PRIMARY KEY AUTOINCREMENT, gauge TEXT NOT NULL, issued INTEGER NOT NULL,
            arrived INTEGER NOT NULL, start INTEGER NOT NULL, amounts TEXT NOT NULL,
            UNIQUE (gauge, issued, arrived)) STRICT;
        -- What a forecast assumed of the rain to come, as JSON. Null where no rain feeds its reach.
        ALTER TABLE forecasts ADD COLUMN rain TEXT;
        """;

    private const string GaugeMeasures = """
        -- What each gauge's readings are of. It is kept after the gauge has gone. With no row, they are stages.
        CREATE TABLE measures (gauge TEXT PRIMARY KEY, measure TEXT NOT NULL) STRICT;
        """;

    private const string BorneOut = """
        -- The readings that a reach took at once, since rain or another gauge explained any jump.
        CREATE TABLE borne_out (
            gauge TEXT NOT NULL, time INTEGER NOT NULL, stage REAL NOT NULL,
            PRIMARY KEY (gauge, time)) STRICT, WITHOUT ROWID;
        """;

    private const string Imports = """
        -- Each import, and the range of the journal's ids that it added.
        CREATE TABLE imports (
            id INTEGER PRIMARY KEY, made INTEGER NOT NULL, files TEXT NOT NULL, summary TEXT NOT NULL,
            first_reading INTEGER NOT NULL, last_reading INTEGER NOT NULL, undone INTEGER) STRICT;
        -- What a reach had before an import that stands. The readings that were too late for it are a JSON array.
        CREATE TABLE reaches_before_import (
            import INTEGER NOT NULL, reach TEXT NOT NULL, fingerprint TEXT, last_issued INTEGER,
            base_time INTEGER, version INTEGER, state BLOB, too_late TEXT NOT NULL,
            PRIMARY KEY (import, reach)) STRICT;
        -- The imported readings that have since come live too.
        CREATE TABLE sent_since_import (reading INTEGER PRIMARY KEY) STRICT;
        """;

    private const string Receipts = """
        -- Who took each notice, and when.
        CREATE TABLE receipts (
            notice INTEGER NOT NULL, channel TEXT NOT NULL, recipient TEXT NOT NULL, time INTEGER NOT NULL,
            PRIMARY KEY (notice, channel, recipient)) STRICT, WITHOUT ROWID;
        """;

    private const string Paging = """
        -- How far each notice in the outbox has got to each recipient of a paging service, as JSON.
        CREATE TABLE dispatches (
            id INTEGER PRIMARY KEY, channel TEXT NOT NULL, stream TEXT NOT NULL, notice TEXT NOT NULL,
            recipient TEXT NOT NULL, dispatch TEXT NOT NULL,
            UNIQUE (channel, stream, notice, recipient)) STRICT;
        -- What still rings or is open at a paging service, by what the service knows it by.
        CREATE TABLE open_pages (
            channel TEXT NOT NULL, ticket TEXT NOT NULL, recipient TEXT NOT NULL, alert TEXT NOT NULL,
            escalated INTEGER, is_quiet INTEGER NOT NULL, PRIMARY KEY (channel, ticket)) STRICT, WITHOUT ROWID;
        """;

    private const string LinksAndAudit = """
        -- What acknowledgement links are signed with, and whom they have been made for.
        CREATE TABLE link_key (secret BLOB NOT NULL) STRICT;
        INSERT INTO link_key VALUES (randomblob(32));
        CREATE TABLE link_recipients (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;
        -- What people did and were refused. The outcome is an AuditOutcome.
        CREATE TABLE audit (
            id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, who TEXT NOT NULL, how TEXT NOT NULL,
            address TEXT NOT NULL, action TEXT NOT NULL, detail TEXT NOT NULL,
            outcome INTEGER NOT NULL, count INTEGER NOT NULL) STRICT;
        CREATE INDEX audit_by_time ON audit (time);
        CREATE INDEX audit_by_outcome ON audit (outcome);
        """;

    /// <summary>The script at index n takes a database from version n to the next.</summary>
    public static readonly IReadOnlyList<string> Migrations =
    [
        FirstTables,
        RetiredBases,
        DoubtsInForecasts,
        StartsOfSilences,
        StaffReadings,
        HeldEntries,
        KeptMessages,
        OperatorActs,
        Subscriptions,
        CapMessages,
        WithheldPoints,
        Listeners,
        KnownGauges,
        RainForms,
        RainForecasts,
        GaugeMeasures,
        BorneOut,
        Imports,
        Receipts,
        Paging,
        LinksAndAudit,
    ];

    public static int Version => Migrations.Count;

    /// <summary>The version of an open database. Zero for an empty one.</summary>
    /// <param name="path">Of its file, for the messages.</param>
    /// <exception cref="InputException">It comes from a later release, or from another program.</exception>
    public static int VersionOf(Database database, string path)
    {
        int version = (int)(database.Number("PRAGMA user_version") ?? 0);
        bool isOurs = database.Number("PRAGMA application_id") == ApplicationId;
        if (!isOurs && database.Number("SELECT count(*) FROM sqlite_schema") > 0)
        {
            throw new InputException($"{path} is not a FloodForecast database.");
        }

        if (version > Version)
        {
            throw new InputException(
                $"{path} has format version {version}, and this release reads up to {Version}. Upgrade FloodForecast."
            );
        }

        return version;
    }
}
