namespace Foothold.Core.Cuts;

/// <summary>
/// The relaxation where the score is the least of several sums of groups, as for the worst-off species.
/// </summary>
/// <remarks>
/// The inner program has a further variable from 0 to 1 for each group: its worth as a share of its first row. Cuts
/// become limits on those variables, and the sums are the rows of its only group.
/// </remarks>
internal sealed class LeastSumRelaxation : IRelaxation
{
    private readonly IRelaxation inner;
    private readonly int lots;
    private readonly double[] caps;
    private readonly Cut[] sums;

    /// <param name="sumOf">By group.</param>
    /// <param name="constants">By sum: what it has besides its groups.</param>
    public LeastSumRelaxation(
        IReadOnlyList<Cut> firstRows,
        int[] sumOf,
        double[] constants,
        int lots,
        RelaxationFactory factory,
        Effort effort
    )
    {
        this.lots = lots;
        caps = [.. firstRows.Select(row => row.Constant)];
        var members = Enumerable.Range(0, caps.Length).ToLookup(group => sumOf[group]);
        sums =
        [
            .. constants.Select(
                (constant, sum) =>
                    new Cut(
                        0,
                        constant,
                        [.. members[sum].Select(group => lots + group)],
                        [.. members[sum].Select(group => caps[group])],
                        []
                    )
                    {
                        IsLasting = true,
                    }
            ),
        ];
        inner = factory(sums[..1], new double[lots + caps.Length], effort);
        Array.ForEach(sums[1..], inner.Add);
    }

    public ReadOnlySpan<double> Point => inner.Point[..lots];

    public IEnumerable<(Cut Cut, double Dual)> Support => inner.Support;

    public double WorthOf(int group) => caps[group] * inner.Point[lots + group];

    public void Add(Cut cut) =>
        inner.Add(
            cut.Group == Cut.Limit
                ? cut
                : new Cut(
                    Cut.Limit,
                    cut.Constant,
                    [.. cut.Lots, lots + cut.Group],
                    [.. cut.Coefficients, -caps[cut.Group]],
                    []
                )
                {
                    IsLasting = false,
                }
        );

    public void Restrict(int lot, double lower, double upper) => inner.Restrict(lot, lower, upper);

    public void Solve(double cutoff) => inner.Solve(cutoff);

    public IReadOnlyList<(Cut Cut, double Dual)> Probe(int lot, double value, double cutoff) =>
        inner.Probe(lot, value, cutoff);

    /// <summary>From this program's duals, as <see cref="Certificate.From"/>. The lots' slopes come first.</summary>
    public Certificate Certify(IEnumerable<(Cut Cut, double Dual)> duals, double[] lower, double[] upper) =>
        Certificate.From(
            duals,
            sums[..1],
            new double[lots + caps.Length],
            [.. lower, .. new double[caps.Length]],
            [.. upper, .. caps.Select(_ => 1.0)]
        );

    public void Dispose() => inner.Dispose();
}
