namespace RGtd;

internal static class EnumNames
{
    /// <summary>A member's name as flags and files spell it.</summary>
    public static string ToName(this Enum value) =>
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(value.ToString());
}
