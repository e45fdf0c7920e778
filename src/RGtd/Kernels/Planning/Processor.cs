using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Kernels;

/// <summary>What kernels are planned for.</summary>
internal static class Processor
{
    /// <summary>The widest vectors that .NET would use by itself.</summary>
    public static int PreferredBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>
    /// The width for lanes. On processors that lower their clock for 512-bit vectors, .NET prefers 256. Lanes still run
    /// about 1.7 times as fast on 512 there, so they take it unless the user has set a preference.
    /// </summary>
    public static int LaneBits { get; } = Avx512F.IsSupported && !HasPreference ? 512 : PreferredBits;

    /// <summary>The number of vector registers.</summary>
    public static int Registers
    {
        [MethodImpl(AggressiveInlining)]
        get => Avx512F.IsSupported || AdvSimd.Arm64.IsSupported ? 32 : 16;
    }

    private static bool HasPreference => Environment.GetEnvironmentVariable("DOTNET_PreferredVectorBitWidth") is not null;
}
