using System.Runtime.Intrinsics;

namespace RGtd;

/// <summary>
/// SplitMix64: draw k of a stream is a hash of its key and k. Unlike the base class's, the sequence is ours to keep
/// fixed, and any draw can be made without those before it.
/// </summary>
internal sealed class SplitMix(ulong key) : Random
{
    public const ulong Increment = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private ulong _counter = key;

    /// <summary>The key of one of a seed's streams.</summary>
    public static ulong Key(long seed, long stream) => Hash(Hash((ulong)seed + Increment) ^ Hash(~(ulong)stream));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }

    /// <summary><see cref="Hash(ulong)"/> in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<ulong> Hash(Vector512<ulong> z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Hash(_counter += Increment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextFraction() => (long)(NextBits() >> 11) * (1.0 / (1UL << 53));

    public override double NextDouble() => NextFraction();

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => Next(0, maxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        return minValue + (long)Math.BigMul(NextBits(), (ulong)(maxValue - minValue), out _);
    }

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte item in buffer)
        {
            item = (byte)NextBits();
        }
    }

    protected override double Sample() => NextFraction();
}
