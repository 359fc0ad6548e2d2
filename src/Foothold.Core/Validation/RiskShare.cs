namespace Foothold.Core.Validation;

/// <summary>
/// A part of the 5% chance that a run's true gap is wrong, and the confidence limits that it pays for. Every limit on a
/// gap, a target or a cost is made here.
/// </summary>
/// <remarks>
/// A run looks at its limits again and again, and stops when one is good. So each look has a share to itself, and all
/// of them hold together: 1% for the best plan's value, 1% for the races, 2.5% for replicates and 0.5% for validation.
/// </remarks>
/// <param name="Chance">That one limit fails.</param>
internal readonly record struct RiskShare(double Chance)
{
    public const double Confidence = 0.95;

    public static RiskShare OfValidation { get; } = new(0.005);

    /// <summary>For each of the two limits that a run with a fixed number of replicates adds up.</summary>
    public static RiskShare OfFixedReplicates { get; } = new((1 - Confidence) / 2);

    /// <summary>For one end of a 95% interval, which is no part of a gap.</summary>
    public static RiskShare OfInterval { get; } = new((1 - Confidence) / 2);

    /// <summary>It comes on top of an earlier run's 5%, so each use takes it off the confidence.</summary>
    public static RiskShare OfPlanningAgain { get; } = new(0.001);

    /// <param name="look">From 1, and never the same twice.</param>
    public static RiskShare OfCeiling(int look) => new(0.01 / (look * (look + 1.0)));

    /// <inheritdoc cref="OfCeiling"/>
    public static RiskShare OfRaces(int look) => new(0.01 / (look * (look + 1.0)));

    /// <summary>Most runs end with their first set, so that has the most.</summary>
    /// <param name="set">From 1, and never the same twice.</param>
    public static RiskShare OfReplicates(int set) => new(set == 1 ? 0.02 : 0.005 / Math.Pow(2, set - 1));

    /// <summary>For each of several limits that must all hold.</summary>
    public RiskShare Among(int limits) => new(Chance / limits);

    /// <summary>The greatest chance of a kind of future that so many futures may all have missed.</summary>
    public double Unseen(double futures) => Math.Min(1, -Math.Log(Chance) / futures);

    /// <summary>An upper limit on the mean of values that are never above <paramref name="highest"/>.</summary>
    public double UpperLimit(Moments values, double highest) =>
        Math.Min(highest, values.Mean + Margin(values, highest - values.Mean));

    /// <summary>A lower limit on the mean of values that are never below <paramref name="lowest"/>.</summary>
    public double LowerLimit(Moments values, double lowest = 0) =>
        Math.Max(lowest, values.Mean - Margin(values, values.Mean - lowest));

    /// <summary>How far the true mean may lie to one side of that of some futures.</summary>
    /// <param name="room">How far to that side any one future can lie.</param>
    public double Margin(Moments values, double room) => MarginWith(values, room * Unseen(values.Count));

    /// <summary>Student's margin, widened for the futures that were drawn too seldom or not at all.</summary>
    /// <remarks>
    /// It has the form of Bernstein's bound. With no spread it is <paramref name="unseen"/>, and with much it is
    /// Student's margin plus two thirds of that. For a prize of any rarity it is just above the exact binomial margin.
    /// </remarks>
    /// <param name="unseen">The most by which futures that were not seen at all could move the mean.</param>
    public double MarginWith(Moments values, double unseen)
    {
        if (values.Count < 2)
        {
            return double.PositiveInfinity;
        }

        var student = Statistics.Student(values.Count - 1, Chance) * values.StandardError;
        var third = Math.Max(0, unseen) / 3;
        return (2 * third) + double.Hypot(third, student);
    }
}
