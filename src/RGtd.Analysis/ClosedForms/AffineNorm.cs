namespace RGtd.Analysis;

/// <summary>The function √(‖Aθ − y‖² + floor²), which every error measure of a weight vector is.</summary>
internal sealed record AffineNorm(Matrix Map, Column Target, double Floor = 0)
{
    /// <summary>Where y is estimated: what its noise adds to the square on average. That is taken off again.</summary>
    public double Noise { get; init; }

    /// <summary>The root of a length's square plus the floor's, less the noise.</summary>
    public double WithFloor(double length) => Noise == 0
        ? double.Hypot(length, Floor)
        : Math.Sqrt(Math.Max(0, (length * length) + (Floor * Floor) - Noise));

    public double At(Column weights) => WithFloor((Map.Times(weights) - Target).L2Norm());
}
