<template>
  <ul :class="{ long: items.length > LIMIT }">
    <li v-for="item in items" @click="pick(item)">{{ item }}</li>
  </ul>
</template>

<script lang="ts">
export const LIMIT = 10
</script>

<script setup lang="ts" generic="T extends Array<string>">
const props = defineProps<{items: T}>()
const emit = defineEmits(['pick'])

function pick(item: string) {
  if (props.items.includes(item)) emit('pick', item)
}
</script>

<style scoped>
.long { color: red }
</style>
