<?php

namespace Post;

use PHPUnit\Framework\TestCase;
use RuntimeException;

final class Parcel
{
    public const MOST_GRAMS = 2500;

    private array $rates = [
        "home" => 3,
        "abroad" => 9,
    ];

    public function __construct(
        private int $grams,
        private ?string $zone = null,
    ) {}

    /** @throws RuntimeException */
    public function price(): int
    {
        if ($this->grams > self::MOST_GRAMS) {
            throw new RuntimeException("Too heavy: {$this->grams} g");
        }
        $rate = $this->rates[$this->zone ?? 'home'];
        return $rate * intdiv($this->grams + 499, 500);
    }

    public function label(): string
    {
        return <<<TEXT
              To: $this->zone
            TEXT;
    }
}

class ParcelTest extends TestCase
{
    public function testPricesByWeight(): void
    {
        $this->assertSame(6, (new Parcel(600))->price());
    }
}
