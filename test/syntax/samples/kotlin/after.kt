package shop

import shop.money.Cents
import shop.tax.Rate

const val MOST_ITEMS = 50

enum class Size {
  SMALL,
  LARGE,
}

/** What one customer is about to buy. */
class Basket(
  val owner: String,
  private val rate: Rate,
) {
  private val items = mutableListOf<Item>()
  val isEmpty: Boolean
    get() = items.isEmpty()

  fun total(): Cents =
    items
      .map { it.price }
      .fold(Cents(0)) { sum, price ->
        sum + price
      }

  @Synchronized
  fun add(item: Item) {
    if (items.size >= MOST_ITEMS) throw IllegalStateException("$owner has ${items.size} items")
    items += item
  }

  fun postage(size: Size) =
    when (size) {
      Size.SMALL -> 2
      Size.LARGE -> 5
    }

  companion object {
    fun of(owner: String) = Basket(owner, Rate.USUAL)
  }
}

fun List<Item>.cheapest(size: Size): Item? = minByOrNull { it.price }

object Receipts {
  fun header(basket: Basket) = "For  ${basket.owner}"
}
