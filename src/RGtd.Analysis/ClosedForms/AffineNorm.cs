namespace RGtd.Analysis;

/// <summary>The function √(‖Aθ − y‖² + floor²), which every error measure of a weight vector is.</summary>
internal sealed record AffineNorm(Matrix Map, Column Target, double Floor = 0)
{
    public double At(Column weights) => double.Hypot(((Map * weights) - Target).L2Norm(), Floor);
}
