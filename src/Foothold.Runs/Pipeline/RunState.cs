using System.Text.Json.Serialization;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;

namespace Foothold.Runs.Pipeline;

internal enum Stage
{
    Sample,
    Solve,
    Select,
    Validate,
    Done,
}

/// <summary>All that a run carries from one round to the next. Each fan-in stores one.</summary>
internal sealed record RunState(Stage Stage, int Tasks)
{
    /// <summary>One for each budget of a sweep, or for each replicate.</summary>
    public required IReadOnlyList<SolveState> Solves { get; init; }

    /// <summary>For each solve on cascades.</summary>
    public IReadOnlyList<SampleLayout>? Layouts { get; init; }

    /// <summary>Why sampling ended early, if it did. The solves then go on with the samples that there are.</summary>
    public string? CutShort { get; init; }

    /// <summary>The solve whose plan is the run's answer.</summary>
    public int Chosen { get; init; }

    /// <summary>For replicates: how many samples chose among their plans.</summary>
    public int SelectionSamples { get; init; }

    /// <summary>For replicates: the first one's plan, valued on the samples of each.</summary>
    public double[]? ReferenceValues { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    public static RunState Starting(Stage stage, int tasks) => new(stage, tasks) { Solves = [], Notes = [] };
}

/// <summary>What a fan-out task leaves for the fan-in. Which members are set depends on the stage.</summary>
/// <param name="Scores">By plan and fresh sample.</param>
internal sealed record TaskOutput(SampleSummary[]? Samples = null, PartResult[]? Parts = null, double[][]? Scores = null, byte[]? Tally = null);

/// <param name="Nothing">The sample's value if only required parcels are bought.</param>
/// <param name="Everything">Its value if all are.</param>
/// <param name="Outcome">A bit for each patch that is then occupied at the horizon; on a large map, patches share bits.</param>
internal sealed record SampleSummary(int Nodes, double Nothing, double Everything, ulong[] Outcome);

[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunOptions))]
[JsonSerializable(typeof(RunState))]
[JsonSerializable(typeof(TaskOutput))]
internal sealed partial class StateJson : JsonSerializerContext;
