namespace Foothold.Core.Cuts;

/// <summary>
/// The linear program over the cuts: maximise the groups' summed worth plus gains · y, with each y between its limits.
/// Nothing that it says is trusted: bounds come from <see cref="Certificate"/>, which holds for any duals.
/// </summary>
internal interface IRelaxation : IDisposable
{
    /// <summary>The y of the last solve.</summary>
    ReadOnlySpan<double> Point { get; }

    /// <summary>The rows with a positive dual in the last solve.</summary>
    IEnumerable<(Cut Cut, double Dual)> Support { get; }

    /// <summary>What the rows allow a group at <see cref="Point"/>.</summary>
    double WorthOf(int group);

    void Add(Cut cut);

    void Restrict(int lot, double lower, double upper);

    /// <summary>Solves, or stops early once the optimum is known to be below <paramref name="cutoff"/>.</summary>
    void Solve(double cutoff);

    /// <summary>
    /// Tries fixing one lot, for a limited time, and returns the duals reached. Leaves the program as it was.
    /// </summary>
    IReadOnlyList<(Cut Cut, double Dual)> Probe(int lot, double value, double cutoff);
}

/// <param name="firstRows">One for each group, in order.</param>
internal delegate IRelaxation RelaxationFactory(IReadOnlyList<Cut> firstRows, double[] gains, Effort effort);
