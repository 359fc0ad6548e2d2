namespace Foothold;

/// <summary>What a run found: the contents of result.json.</summary>
public sealed record RunResult
{
    /// <summary>The version of the result.json format.</summary>
    public int FormatVersion { get; init; } = 1;

    /// <summary>The name of the scenario or program.</summary>
    public required string Scenario { get; init; }

    /// <summary>"dd", "paper", "exact", "flat" or "greedy".</summary>
    public required string Method { get; init; }

    /// <summary>How many samples <see cref="Value"/> and <see cref="Bound"/> hold for.</summary>
    public required int Samples { get; init; }

    /// <summary>The seed of every random draw.</summary>
    public required long Seed { get; init; }

    /// <summary>The parcels to buy, required ones included. For a stochastic program, the first-stage variables that are not zero.</summary>
    public required IReadOnlyList<string> Plan { get; init; }

    /// <summary>What the plan costs. Null for a stochastic program.</summary>
    public double? Cost { get; init; }

    /// <summary>The budget as an amount. Null for a stochastic program.</summary>
    public double? Budget { get; init; }

    /// <summary>The plan's mean over the training samples. It flatters the plan: quote <see cref="Validation"/>.</summary>
    public required double Value { get; init; }

    /// <summary>No plan beats this on the training samples, whatever stopped the run.</summary>
    public required double Bound { get; init; }

    /// <summary>|bound - value| / max(|bound|, |value|).</summary>
    public required double Gap { get; init; }

    /// <summary>"gap", "timeLimit", "iterationLimit", "stalled", "finished" (a method that seeks no gap), "cancelled" or "failed".</summary>
    public required string StopReason { get; init; }

    /// <summary>How many subgradient iterations were finished.</summary>
    public required int Iterations { get; init; }

    /// <summary>The plan on samples that the solver never saw. Null if there were none.</summary>
    public Estimate? Validation { get; init; }

    /// <summary>How long the run took.</summary>
    public required RunSeconds Seconds { get; init; }

    /// <summary>Explanations and advice, each a sentence or two.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>Wall-clock seconds since the run began.</summary>
/// <param name="BestFound">When the plan was first found.</param>
/// <param name="Total">When the result was written.</param>
public sealed record RunSeconds(double BestFound, double Total);
