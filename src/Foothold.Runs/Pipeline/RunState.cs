using System.Text.Json;
using System.Text.Json.Serialization;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Relaxation;

namespace Foothold.Runs.Pipeline;

/// <summary>Stored by number, so new ones go last.</summary>
internal enum Stage
{
    Sample,
    Solve,
    Select,
    Validate,
    Done,
    Consensus,
    Measure,
}

/// <summary>All that a run carries from one round to the next. Each fan-in stores one.</summary>
internal sealed record RunState(Stage Stage, int Tasks)
{
    /// <summary>One for each budget of a sweep, or for each replicate.</summary>
    public required IReadOnlyList<SolveState> Solves { get; init; }

    /// <summary>The same solves, if they began by consensus. <see cref="Solves"/> is then empty until they are measured.</summary>
    public IReadOnlyList<ConsensusState>? Consensus { get; init; }

    [JsonIgnore]
    public IReadOnlyList<ConsensusState> ConsensusSolves => Consensus ?? [];

    /// <summary>How many training samples their plans were measured on.</summary>
    public int? MeasuredSamples { get; init; }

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

    /// <summary>How many training samples a solve's value and bound hold for.</summary>
    public int SamplesOf(int solve) => Layouts?[solve].Clusters.Sum(cluster => cluster.Length) ?? MeasuredSamples ?? 0;
}

/// <summary>What a fan-out task leaves for the fan-in. Which members are set depends on the stage.</summary>
/// <param name="Scores">By plan and fresh sample.</param>
internal sealed record TaskOutput(SampleSummary[]? Samples = null, PartResult[]? Parts = null, double[][]? Scores = null, byte[]? Tally = null)
{
    public ConsensusOutput[]? Consensus { get; init; }

    public TrainingMeasure[]? Measures { get; init; }
}

/// <summary>Some plans on a share of the training samples.</summary>
/// <param name="Values">By plan and sample; fewer samples if time ran out.</param>
/// <param name="Cut">For the mean of the whole share.</param>
internal sealed record TrainingMeasure(double[][] Values, LinearCut? Cut);

/// <param name="Nothing">The sample's value if only required parcels are bought.</param>
/// <param name="Everything">Its value if all are.</param>
/// <param name="Outcome">A bit for each patch that is then occupied at the horizon; on a large map, patches share bits.</param>
internal sealed record SampleSummary(int Nodes, double Nothing, double Everything, ulong[] Outcome);

[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    Converters = [typeof(SinglesConverter)],
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunOptions))]
[JsonSerializable(typeof(RunState))]
[JsonSerializable(typeof(TaskOutput))]
internal sealed partial class StateJson : JsonSerializerContext
{
    /// <summary>The first use takes a tenth of a second, which an idle core can spend while the scenario is read.</summary>
    public static void Prepare()
    {
        var state = JsonSerializer.SerializeToUtf8Bytes(Pipeline.RunState.Starting(default, 0), Default.RunState);
        JsonSerializer.Deserialize(state, Default.RunState);
        JsonSerializer.Deserialize("{}"u8, Default.TaskOutput);
    }
}
