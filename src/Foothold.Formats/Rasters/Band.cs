using System.Globalization;

namespace Foothold.Formats.Rasters;

/// <summary>What a raster says about one band, beside its cells. Whatever it does not say is null.</summary>
internal sealed record Band(string? Name = null, double? NoData = null, double? Scale = null, double? Offset = null)
{
    // No measurement is this large. Programs write the ends of the floats' range with different digits.
    private const double Extreme = 1e30;

    // Four steps of single precision, as GDAL allows.
    private const double Rounding = 4.8e-7;

    /// <summary>It holds no values, but is 0 where the other bands have no data.</summary>
    public bool IsAlpha { get; init; }

    /// <summary>As GDAL writes numbers in its metadata.</summary>
    /// <exception cref="FormatException">The text is none.</exception>
    public static double? Number(string? text) =>
        text?.Trim().ToUpperInvariant().Replace(',', '.') switch
        {
            null or "" => null,
            "NAN" or "-NAN" or "1.#QNAN" or "-1.#QNAN" or "-1.#IND" => double.NaN,
            "INF" or "1.#INF" => double.PositiveInfinity,
            "-INF" or "-1.#INF" => double.NegativeInfinity,
            var number => double.Parse(number, CultureInfo.InvariantCulture),
        };

    public static bool IsExtreme(double value) => Math.Abs(value) > Extreme;

    /// <param name="isSingle">The cells are stored in single precision, and the no-data value may not be.</param>
    public static bool IsNoData(double value, double noData, bool isSingle)
    {
        if (IsExtreme(noData))
        {
            return IsExtreme(value) && double.IsNegative(value) == double.IsNegative(noData);
        }

        var isRounded = !double.IsInteger(noData) || Math.Abs(noData) > 1e10;
        return value == noData
            || (isSingle && value == (float)noData)
            || (isRounded && Math.Abs(value - noData) < Rounding * Math.Abs(noData));
    }

    /// <summary>With what another source says where this one is silent.</summary>
    public Band Over(Band other) =>
        new(Name ?? other.Name, NoData ?? other.NoData, Scale ?? other.Scale, Offset ?? other.Offset)
        {
            IsAlpha = IsAlpha || other.IsAlpha,
        };

    public double Scaled(double stored) => (stored * (Scale ?? 1)) + (Offset ?? 0);

    /// <summary>Turns the stored numbers into what they stand for, with NaN for no data.</summary>
    public void Decode(double[] values, bool isSingle)
    {
        foreach (ref var value in values.AsSpan())
        {
            value = NoData is { } noData && IsNoData(value, noData, isSingle) ? double.NaN : Scaled(value);
        }
    }
}
