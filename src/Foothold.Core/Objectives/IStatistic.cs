namespace Foothold.Core.Objectives;

/// <summary>
/// Makes one figure of a plan's values in many futures. It must be the least of a family of weighted means, so that any
/// one of those bounds it.
/// </summary>
internal interface IStatistic
{
    /// <summary>A term for each future, whose mean is the figure and whose spread is that of its error.</summary>
    double[] Terms(double[] values);

    /// <summary>The term of a future worth nothing, where no term is above <paramref name="highest"/>.</summary>
    double LeastTerm(double highest);

    /// <summary>The family's weights that give the figure for these values. Their mean is 1.</summary>
    double[] Weights(double[] values);

    /// <summary>Whether a few very good futures can move the figure.</summary>
    bool CountsPrizes { get; }

    /// <summary>How many fresh futures are best weighed together, if there are that many.</summary>
    int Sweep { get; }

    /// <summary>
    /// For futures that come once, in sweeps of some length: takes each one's value, and gives its weight. The weights
    /// of every whole sweep belong to the family.
    /// </summary>
    Func<double, double> WeighInTurn(int sweep);
}

internal sealed class Mean : IStatistic
{
    public bool CountsPrizes => true;

    public int Sweep => 1;

    public double[] Terms(double[] values) => values;

    public double LeastTerm(double highest) => 0;

    public double[] Weights(double[] values) => Array.ConvertAll(values, _ => 1.0);

    public Func<double, double> WeighInTurn(int sweep) => _ => 1;
}
