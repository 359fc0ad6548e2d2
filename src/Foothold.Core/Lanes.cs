global using Word = System.Runtime.Intrinsics.Vector256<ulong>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core;

/// <summary>
/// A word holds 256 yes-or-no lanes. The width is fixed so that results do not depend on the processor;
/// where there are only 128-bit registers, as on Arm, the runtime uses two.
/// </summary>
internal static class Lanes
{
    public const int Count = 256;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flip(ref Word word, int lane) => Parts(ref word)[lane >> 6] ^= 1UL << lane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<ulong> Parts(ref Word word) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Word, ulong>(ref word), Count / 64);
}
