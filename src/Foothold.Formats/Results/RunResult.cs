using System.Text.Json.Serialization;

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

    /// <summary>
    /// How a landscape was solved: "cascades", "consensus", "consensusThenCascades", or "earlierRun" if that run's
    /// bound was kept.
    /// </summary>
    public string? Route { get; init; }

    /// <summary>The run's time limit, in seconds.</summary>
    public double? TimeLimit { get; init; }

    /// <summary>The most parcels that the plan could buy, if there was a cap.</summary>
    public int? MaxParcels { get; init; }

    /// <summary>How many samples <see cref="Value"/> and <see cref="Bound"/> hold for.</summary>
    public required int Samples { get; init; }

    /// <summary>The seed of every random draw.</summary>
    public required long Seed { get; init; }

    /// <summary>
    /// The parcels to buy, required ones included. For a stochastic program, the first-stage variables that are not
    /// zero.
    /// </summary>
    public required IReadOnlyList<string> Plan { get; init; }

    /// <summary>
    /// Where money arrives by the year: when to buy each parcel of <see cref="Plan"/>, the earliest first.
    /// </summary>
    public IReadOnlyList<Purchase>? Purchases { get; init; }

    /// <summary>
    /// Where releases can be made: the patches on which to make one. <see cref="Cost"/> includes them.
    /// </summary>
    public IReadOnlyList<string>? Releases { get; init; }

    /// <summary>The parcels that this run was told to buy, whatever the scenario says.</summary>
    public IReadOnlyList<string>? Required { get; init; }

    /// <summary>The parcels that this run was told to do without.</summary>
    public IReadOnlyList<string>? Excluded { get; init; }

    /// <summary>If they were asked for: clearly different plans that are nearly as good, the best first.</summary>
    public IReadOnlyList<Alternative>? Alternatives { get; init; }

    /// <summary>Time ran out while they were sought, so there may be others as good.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AlternativesCutShort { get; init; }

    /// <summary>"leastCost" or "worstSpecies"; null for the expected value.</summary>
    public string? Objective { get; init; }

    /// <summary>If given, values are means over this worst share of the futures.</summary>
    public double? Risk { get; init; }

    /// <summary>
    /// For the least cost: no plan that meets the targets costs less. <see cref="Gap"/> is then that of the cost.
    /// </summary>
    public double? CostBound { get; init; }

    /// <summary>
    /// For the least cost, if no plan was shown to meet the targets: a sentence that says so. <see cref="Plan"/> is
    /// then only the nearest that was found, and there is no <see cref="CostBound"/> or <see cref="TrueGap"/>.
    /// </summary>
    public string? Shortfall { get; init; }

    /// <summary>Where species are named, or have targets.</summary>
    public IReadOnlyList<SpeciesResult>? Species { get; init; }

    /// <summary>Where money arrives by the year: how much more value a plan would have if it all came now.</summary>
    public Estimate? CostOfWaiting { get; init; }

    /// <summary>What the plan costs. Null for a stochastic program.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Cost { get; init; }

    /// <summary>The budget as an amount. Null for a stochastic program.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public double? Budget { get; init; }

    /// <summary>
    /// The plan's mean over the training samples. It flatters the plan: quote <see cref="Validation"/>.
    /// </summary>
    public required double Value { get; init; }

    /// <summary>No plan beats this on the training samples, whatever stopped the run.</summary>
    public required double Bound { get; init; }

    /// <summary>|bound - value| / max(|bound|, |value|).</summary>
    public required double Gap { get; init; }

    /// <summary>With automatic samples: how much better than this plan the best can be, over all futures.</summary>
    public TrueGap? TrueGap { get; init; }

    /// <summary>What the map can hold: no plan within the budget scores more, in any future.</summary>
    public double? MostPossible { get; init; }

    /// <summary>
    /// "gap", "timeLimit", "iterationLimit", "stalled", "finished" (a method that seeks no gap), "cancelled" or
    /// "failed".
    /// </summary>
    public required string StopReason { get; init; }

    /// <summary>How many subgradient iterations were finished.</summary>
    public required int Iterations { get; init; }

    /// <summary>The plan on samples that the solver never saw. Null if there were none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public Estimate? Validation { get; init; }

    /// <summary>The year in which occupied patches are counted. Null for a stochastic program.</summary>
    public int? Horizon { get; init; }

    /// <summary>
    /// What the values count: "occupied patches", or "weighted occupied patches" where weights are not all 1.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>
    /// The plan against buying nothing and against the greedy plan, on the samples of <see cref="Validation"/>.
    /// </summary>
    public Comparison? Comparison { get; init; }

    /// <summary>
    /// The chance that no patch is occupied in the horizon's year, on the samples of <see cref="Validation"/>.
    /// Colonists from outside the map count, so see <see cref="Persistence"/> too.
    /// </summary>
    public ExtinctionRisk? ExtinctionRisk { get; init; }

    /// <summary>On the samples of <see cref="Validation"/>. With several species, the lowest of theirs.</summary>
    public Persistence? Persistence { get; init; }

    /// <summary>Where colonists come from outside the map: <see cref="Validation"/> if none did.</summary>
    public Estimate? WithoutOutside { get; init; }

    /// <summary>A sweep's results by rising budget. The other members then describe the largest budget.</summary>
    public IReadOnlyList<SweepPoint>? Sweep { get; init; }

    /// <summary>What solving several independent sets of samples showed.</summary>
    public ReplicateSummary? Replicates { get; init; }

    /// <summary>Where parameters are fitted or given as ranges: how much the outcome depends on each.</summary>
    public Sensitivity? Sensitivity { get; init; }

    /// <summary>A stochastic program's first-stage values, by variable.</summary>
    public IReadOnlyDictionary<string, double>? FirstStage { get; init; }

    /// <summary>Whether a stochastic program is minimised or maximised.</summary>
    public string? Sense { get; init; }

    /// <summary>The options that repeat the run, by their command-line names without the leading dashes.</summary>
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    /// <summary>The files that were read.</summary>
    public IReadOnlyList<RunInput>? Inputs { get; init; }

    /// <summary>How long the run took.</summary>
    public required RunSeconds Seconds { get; init; }

    /// <summary>The numbers of the scenario that are still those that it was started with, by their keys.</summary>
    public IReadOnlyList<string>? Placeholders { get; init; }

    /// <summary>Those of the <see cref="Notes"/> that must be read before any figure is quoted.</summary>
    public IReadOnlyList<string>? Cautions { get; init; }

    /// <summary>Explanations and advice, each a sentence or two.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>A confidence limit on how far a plan's expected value lies below the best plan's.</summary>
/// <param name="Limit">In units of value.</param>
/// <param name="Share">The limit over the validated mean plus the limit.</param>
/// <param name="Confidence">The chance that such a limit holds.</param>
public sealed record TrueGap(double Limit, double Share, double Confidence)
{
    /// <summary>With a risk or the worst-off species: no plan is truly worth more than this.</summary>
    public double? Ceiling { get; init; }
}

/// <summary>Wall-clock seconds since the run began.</summary>
/// <param name="BestFound">When the plan was first found.</param>
/// <param name="Total">When the result was written.</param>
public sealed record RunSeconds(double BestFound, double Total);

/// <summary>A file that a run read.</summary>
/// <param name="Path">Relative to the scenario file.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Sha256">Its hash, in hexadecimal.</param>
public sealed record RunInput(string Path, long Bytes, string Sha256);

/// <summary>
/// A plan beside two yardsticks. Gains are taken sample by sample, so luck that the plans share cancels out.
/// </summary>
/// <param name="Nothing">The value of the conserved land alone.</param>
/// <param name="Greedy">The value of buying the best gain per cost until the money runs out.</param>
/// <param name="GreedyCost">What the greedy plan costs.</param>
/// <param name="GainOverNothing">The plan's value less <paramref name="Nothing"/>.</param>
/// <param name="GainOverGreedy">The plan's value less <paramref name="Greedy"/>.</param>
public sealed record Comparison(
    Estimate Nothing,
    Estimate Greedy,
    double GreedyCost,
    Estimate GainOverNothing,
    Estimate GainOverGreedy
)
{
    /// <summary>The run was stopped before it had a greedy plan. The figures for that plan then mean nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool GreedyUnfinished { get; init; }
}

/// <summary>
/// Chances, from 0 to 1, that today's populations, or released ones, still have descendants at the horizon. Colonists
/// from outside the map do not count.
/// </summary>
/// <param name="Plan">With the plan.</param>
/// <param name="Nothing">With the conserved land alone.</param>
/// <param name="Greedy">With the greedy plan.</param>
public sealed record Persistence(Estimate Plan, Estimate Nothing, Estimate Greedy);

/// <summary>Chances, from 0 to 1, that no patch is occupied in the horizon's year.</summary>
/// <param name="Plan">With the plan.</param>
/// <param name="Nothing">With the conserved land alone.</param>
/// <param name="Greedy">With the greedy plan.</param>
public sealed record ExtinctionRisk(Estimate Plan, Estimate Nothing, Estimate Greedy);

/// <summary>The result for one of a sweep's budgets.</summary>
/// <param name="Budget">As an amount.</param>
/// <param name="Cost">What the plan costs.</param>
/// <param name="Value">The plan's mean over the training samples.</param>
/// <param name="Bound">No plan within this budget beats it on the training samples.</param>
/// <param name="Gap">The relative gap between value and bound.</param>
/// <param name="StopReason">As <see cref="RunResult.StopReason"/>.</param>
/// <param name="Plan">The parcels to buy.</param>
/// <param name="Validation">The plan on fresh samples, if there were any.</param>
public sealed record SweepPoint(
    double Budget,
    double Cost,
    double Value,
    double Bound,
    double Gap,
    string StopReason,
    IReadOnlyList<string> Plan,
    Estimate? Validation
)
{
    /// <summary>As <see cref="RunResult.Purchases"/>.</summary>
    public IReadOnlyList<Purchase>? Purchases { get; init; }

    /// <summary>As <see cref="RunResult.Releases"/>.</summary>
    public IReadOnlyList<string>? Releases { get; init; }

    /// <summary>As <see cref="RunResult.TrueGap"/>.</summary>
    public TrueGap? TrueGap { get; init; }
}

/// <summary>The evidence from solving several independent sets of samples.</summary>
/// <param name="Count">How many sets were solved.</param>
/// <param name="SelectionSamples">How many further samples picked the best of their plans.</param>
/// <param name="GapLimit">
/// With 95% confidence, no plan's true value is more than this above the chosen plan's. In units of value.
/// For the least cost it is money: no plan that truly meets the targets is cheaper by more.
/// </param>
/// <param name="Values">Each replicate's value on its own samples.</param>
/// <param name="Bounds">Each replicate's bound on its own samples.</param>
/// <param name="TimesChosen">By parcel, how many replicates bought it.</param>
public sealed record ReplicateSummary(
    int Count,
    int SelectionSamples,
    double GapLimit,
    IReadOnlyList<double> Values,
    IReadOnlyList<double> Bounds,
    IReadOnlyDictionary<string, int> TimesChosen
);
