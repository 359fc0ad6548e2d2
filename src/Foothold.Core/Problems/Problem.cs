using Foothold.Core.Cascades;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Problems;

/// <summary>What may be bought, how futures are drawn, and what is sought. Safe for many threads.</summary>
internal sealed class Problem
{
    public Problem(Market market, FutureSupply futures, Objective objective)
        : this(market, futures, objective, futures.Sites.For(objective)) { }

    private Problem(Market market, FutureSupply futures, Objective objective, SiteMap map)
    {
        Market = market;
        Futures = futures;
        Objective = objective;
        Map = map;
    }

    public Market Market { get; }

    public FutureSupply Futures { get; }

    public Objective Objective { get; }

    /// <summary>The futures' sites, as the objective counts them.</summary>
    public SiteMap Map { get; }

    public int Lots => Market.Lots;

    /// <summary>
    /// This problem, and then any looser one that is quicker to bound. A bound for either holds here.
    /// </summary>
    public Problem[] Relaxations =>
        field ??=
            Market.LargestGroup == 1
                ? [this]
                : [this, new(Market.Merged(), Futures, Objective, Map.WithLots(Market.FirstOfGroup))];

    /// <param name="market">With the same lots.</param>
    public Problem In(Market market) => new(market, Futures, Objective, Map);

    /// <inheritdoc cref="Market.Within"/>
    public Problem Within(double budget) => In(Market.Within(budget));

    public Problem Seeking(Objective objective) => new(Market, Futures, objective);

    public MarginalPass Marginals(Effort effort) =>
        new(Map, Futures.Horizon, Linearisation.ForSearch(Objective), effort);

    /// <inheritdoc cref="Simulation.Race.Run"/>
    public Race Race(IReadOnlyList<int[]> plans, FutureSeries futures, int count, Effort effort) =>
        Simulation.Race.Run(Map, Futures.Horizon, plans, futures, count, effort);

    /// <summary>A race that takes no sample twice, judged.</summary>
    public Standings Judge(IReadOnlyList<int[]> plans, FutureSeries futures, int count, Effort effort) =>
        new(Race(plans, futures, futures.AtMost(count), effort), Objective);

    /// <summary>Unrolls cascades into graphs whose weights are those of one measure.</summary>
    public CascadeUnroller Unroller(int measure) =>
        new(Futures.Landscape, Market, Futures.Horizon)
        {
            SpeciesWeight = species => Objective.WeightIn(measure, species),
        };
}
