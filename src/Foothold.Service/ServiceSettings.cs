using System.Globalization;
using Foothold.Runs.Pipeline;

namespace Foothold.Service;

/// <summary>What an operator can set, as app settings on Azure or environment variables elsewhere.</summary>
internal sealed record ServiceSettings
{
    /// <summary>Runs that may be queued or running at once.</summary>
    public int MostActiveRuns { get; init; } = 50;

    /// <summary>How long the orchestration history of an ended run is kept. Results are not affected.</summary>
    public int HistoryDays { get; init; } = 7;

    /// <summary>The size of each process's cache of scenarios and cascades.</summary>
    public int CacheMegabytes { get; init; } = 512;

    /// <summary>
    /// How long one step may compute. Azure takes an instance back after an hour in which its queue is empty.
    /// </summary>
    public int StepSeconds { get; init; } = Limits.StepSeconds;

    /// <summary>The memory of each process, if it is less than the process can tell.</summary>
    public int? InstanceMegabytes { get; init; }

    /// <summary>How many steps a process can be counted on to compute at once.</summary>
    public int Workers { get; init; } = 1;

    public Machine Machine =>
        InstanceMegabytes is { } megabytes ? new(Workers, (long)megabytes << 20) : Machine.Here(Workers);

    /// <summary>False on a host that is open only while somebody uses it.</summary>
    public bool HasSchedules { get; init; } = true;

    public static ServiceSettings Read(Func<string, string?> setting)
    {
        var defaults = new ServiceSettings();
        return new ServiceSettings
        {
            MostActiveRuns = Whole(setting, "FOOTHOLD_MAX_ACTIVE_RUNS", 1, 1000) ?? defaults.MostActiveRuns,
            HistoryDays = Whole(setting, "FOOTHOLD_HISTORY_DAYS", 1, 3650) ?? defaults.HistoryDays,
            CacheMegabytes = Whole(setting, "FOOTHOLD_CACHE_MB", 16, 1 << 20) ?? defaults.CacheMegabytes,
            InstanceMegabytes = Whole(setting, "FOOTHOLD_INSTANCE_MB", 256, 1 << 24),
            StepSeconds = Whole(setting, "FOOTHOLD_STEP_SECONDS", 1, Limits.TimeLimitSeconds) ?? defaults.StepSeconds,
        };
    }

    public static int? Whole(Func<string, string?> setting, string name, int least, int most) =>
        setting(name) switch
        {
            null or "" => null,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out var number)
                    && number >= least
                    && number <= most => number,
            _ => throw new InputException(
                name,
                null,
                "The setting is out of range or not a number.",
                $"Give a whole number from {least} to {most}."
            ),
        };
}
