using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>A kind of model of distance, as a list of parameters. Values are arrays in that order.</summary>
internal sealed record ModelType(string Name, IReadOnlyList<Parameter> Parameters)
{
    private const double Rare = 1e-7;

    // Every type ends with these. The last is the share occupied in the first year, which only hidden states need.
    private static readonly Parameter[] Shared =
    [
        new("background", ParameterScale.Logit, Rare, 1 - Rare, Usual: 0),
        new("detection", ParameterScale.Logit, 0.01, 1 - Rare, Usual: 1),
        new("initialOccupancy", ParameterScale.Logit, Rare, 1 - Rare),
    ];

    public static ModelType Incidence { get; } =
        new(
            "incidence",
            [
                new("dispersalDistance", ParameterScale.Log, 0.1, 1e7),
                new("colonization", ParameterScale.Log, 1e-12, 1e9),
                new("emigrationExponent", ParameterScale.Plain, -5, 5, Usual: 0.5),
                new("immigrationExponent", ParameterScale.Plain, -5, 5, Usual: 0),
                new("extinction", ParameterScale.Log, 1e-9, 1e9),
                new("extinctionExponent", ParameterScale.Plain, -5, 5, Usual: 0.5),
                .. Shared,
            ]
        );

    public static ModelType Territorial { get; } =
        new(
            "territorial",
            [
                new("radius", ParameterScale.Stepped, 0.1, 1e7),
                new("alpha", ParameterScale.Log, Rare, 1),
                new("decay", ParameterScale.Log, 1e-8, 10),
                new("extinction", ParameterScale.Logit, Rare, 1 - Rare),
                .. Shared,
            ]
        );

    public int Background => Parameters.Count - 3;

    public int Detection => Parameters.Count - 2;

    public int InitialOccupancy => Parameters.Count - 1;

    /// <summary>Those that a future depends on come first, and are this many.</summary>
    public int OfSpread => Detection;

    public static ModelType Named(string name) => name == Incidence.Name ? Incidence : Territorial;

    public DistanceModel Build(double[] values)
    {
        DistanceModel model =
            this == Incidence
                ? new IncidenceModel(values[0], values[1], values[2], values[3], values[4], values[5])
                : new TerritorialModel(values[0], values[1], values[2], values[3]);
        return model with { Background = values[Background] };
    }
}
