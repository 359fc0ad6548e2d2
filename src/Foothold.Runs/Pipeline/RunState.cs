using System.Text.Json.Serialization;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>All that a run carries from one round to the next. Each fan-in stores one.</summary>
/// <param name="Stage">The name of the stage that the next round belongs to, or <see cref="Done"/>.</param>
/// <param name="Tasks">How many the next round has.</param>
internal sealed record RunState(string Stage, int Tasks)
{
    public const string Done = "done";

    public static RunState Empty { get; } =
        new("", 0)
        {
            Solves = [],
            Notes = [],
            Records = StageRecords.None,
        };

    /// <summary>
    /// The decomposition's, on stored samples: one for each budget of a sweep, or for each replicate.
    /// </summary>
    public required IReadOnlyList<SolveState> Solves { get; init; }

    /// <summary>
    /// How many training samples values and bounds hold for. It is 0 until a stage has valued a plan.
    /// </summary>
    public int Samples { get; init; }

    /// <summary>The solve whose plan is the run's answer.</summary>
    public int Chosen { get; init; }

    /// <summary>Why sampling ended early, if it did. The solves then go on with the samples that there are.</summary>
    public string? CutShort { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    public required StageRecords Records { get; init; }

    /// <summary>Why a run that has published its results must still count as failed, if it must.</summary>
    public string? Failure { get; init; }

    /// <summary>Why the run ended, once that is settled.</summary>
    public string? EndReason { get; init; }

    public RunProgress Progress { get; init; } = Round.First.Progress;

    [JsonIgnore]
    public bool IsDone => Stage == Done;

    /// <summary>The first solve that is still at work, or else the chosen one.</summary>
    public SolveState? SolveInView() =>
        Solves.FirstOrDefault(solve => solve.Phase != Phase.Done) ?? Solves.ElementAtOrDefault(Chosen);

    /// <summary>The run's own reason: a solve that was cut short speaks for all.</summary>
    /// <param name="reasons">By solve. By default, those of <see cref="Solves"/>.</param>
    public string StopReason(IEnumerable<string?>? reasons = null)
    {
        reasons ??= Solves.Select(solve => solve.StopReason);
        var interruption = reasons.FirstOrDefault(reason =>
            reason is StopReasons.Cancelled or StopReasons.TimeLimit or StopReasons.Failed
        );
        return EndReason ?? interruption ?? CutShort ?? reasons.ElementAt(Chosen) ?? StopReasons.Failed;
    }

    public T? Find<T>()
        where T : class, IStageRecord => Records.Find<T>();

    /// <exception cref="InvalidDataException">No stage has left one.</exception>
    public T Get<T>()
        where T : class, IStageRecord =>
        Find<T>() ?? throw new InvalidDataException($"The run's state has no {T.Key}. Start the run again.");

    public RunState With<T>(T record)
        where T : class, IStageRecord => this with { Records = Records.With(record) };
}
