using System.Numerics;

namespace Foothold.Core;

internal static class Vectors
{
    public static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    public static void AddTo<T>(T[] sum, T[] vector, T factor)
        where T : INumber<T>
    {
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * vector[i];
        }
    }

    public static T[] Mean<T>(T[][] vectors)
        where T : INumber<T>
    {
        var sum = new T[vectors[0].Length];
        Array.ForEach(vectors, vector => AddTo(sum, vector, T.One));
        return Array.ConvertAll(sum, total => total / T.CreateChecked(vectors.Length));
    }
}
