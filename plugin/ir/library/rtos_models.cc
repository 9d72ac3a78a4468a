// FreeRTOS, as data. models_c.cc says how to read it. The names are those behind the macros of its
// headers: `xQueueSend` is `xQueueGenericSend`, and `xSemaphoreTake` is `xQueueSemaphoreTake`.
#include "ir/library/rtos_models.h"

namespace lfcpa {
namespace {

// A call that can block yields, since the kernel then runs the program's hooks.
// clang-format off
constexpr ModelRow kRtosRows[] = {
  // Tasks. `thread` keeps one call's function and argument apart from another's.
  {"xTaskCreate{,AffinitySet}",
   "read($1); t = zeroed(); @@rtos_task += t; $-1[0] ?= t; thread($0, $3)"},
  {"xTaskCreateStatic{,AffinitySet}",
   "read($1); write($5, $6); @@rtos_task += $6; result = $6 | null; thread($0, $3)"},
  {"vTaskStartScheduler vTaskEndScheduler vTaskDelay vTaskSuspend vTaskResume xTaskResumeFromISR "
   "vTaskSuspendAll xTaskResumeAll vTaskDelete vTaskPrioritySet xTaskAbortDelay "
   "vPort{Enter,Exit}Critical vPortYield", "yield"},
  {"{x,v}TaskDelayUntil", "update($0); yield"},
  {"xTaskGetTickCount{,FromISR} uxTaskPriorityGet{,FromISR} uxTaskGetNumberOfTasks "
   "uxTaskGetStackHighWaterMark{,2} eTaskGetState xTaskGetSchedulerState", ""},
  {"xTaskGet{Current,Idle}TaskHandle xTaskGetHandle xTimerGetTimerDaemonTaskHandle "
   "xQueueGetMutexHolder{,FromISR}", "result = @@rtos_task | <kernel task> | null"},
  {"pcTaskGetName", "result = <kernel text>"},
  {"vTaskSetThreadLocalStoragePointer", "@@rtos_local += $2"},
  {"pvTaskGetThreadLocalStoragePointer", "result = @@rtos_local | null"},

  // A notification is a number that is often an address. Version 10.4 added an argument before it.
  {"xTaskGenericNotify", "@@rtos_notified += $-3; $-1[0] ?= @@rtos_notified | number; yield"},
  {"xTaskGenericNotifyFromISR",
   "@@rtos_notified += $-4; $-2[0] ?= @@rtos_notified | number; write($-1)"},
  {"xTaskGenericNotifyWait xTaskNotifyWait", "yield; $-2[0] += @@rtos_notified | number"},
  {"ulTaskGenericNotifyTake ulTaskNotifyTake ulTaskGenericNotifyValueClear",
   "yield; result = @@rtos_notified | number"},
  {"vTaskGenericNotifyGiveFromISR vTaskNotifyGiveFromISR", "write($-1)"},

  // A queue's first word points to a block that stands for each of its messages.
  {"xQueueGenericCreate", "q = zeroed(word); q[0] += zeroed(); result = q | null"},
  {"xQueueGenericCreateStatic", "write($2); $3[0] += zeroed(); result = $3"},
  {"xQueueGenericSend", "when($1, null); yield"},
  {"xQueueGenericSend", "merge($0[0], $1); yield"},
  {"xQueueGenericSendFromISR", "merge($0[0], $1); write($2)"},
  {"xQueue{Receive,Peek}", "yield; merge($1, $0[0])"},
  {"xQueue{Receive,Peek}FromISR", "merge($1, $0[0]); write($2..)"},
  {"uxQueue{MessagesWaiting,MessagesWaitingFromISR,SpacesAvailable} "
   "xQueueIsQueue{Empty,Full}FromISR", "read($0)"},
  {"xQueueGenericReset xQueueSemaphoreTake xQueue{Take,Give}MutexRecursive",
   "update($0); yield"},
  {"xQueueGiveFromISR", "update($0); write($1)"},
  {"vQueueDelete", "write($0)"},
  {"vQueueAddToRegistry", "@@rtos_name += $1"},
  {"pcQueueGetName pcTimerGetName", "result = @@rtos_name | null"},
  {"xQueueCreate{Mutex,CountingSemaphore}", "result = zeroed(word) | null"},
  {"xQueueCreate{Mutex,CountingSemaphore}Static", "write($-1); result = $-1"},
  // A set's messages are its members.
  {"xQueueCreateSet", "result = zeroed(word) | null"},
  {"xQueueAddToSet", "$1[0] += $0"},
  {"xQueueRemoveFromSet", "update($1)"},
  {"xQueueSelectFromSet{,FromISR}", "yield; result = $0[0] | null"},

  // A timer's first word is its identifier.
  {"xTimerCreate",
   "@@rtos_name += $0; t = zeroed(word); t[0] += $3; result = t | null; thread($4, t)"},
  {"xTimerCreateStatic", "@@rtos_name += $0; $5[0] += $3; result = $5; thread($4, $5)"},
  {"pvTimerGetTimerID", "result = $0[0]"},
  {"vTimerSetTimerID", "$0[0] += $1"},
  {"xTimerGenericCommand{,FromTask,FromISR}", "update($0); write($3); yield"},
  {"xTimer{IsTimerActive,GetPeriod,GetExpiryTime,GetReloadMode} uxTimerGetReloadMode", "read($0)"},
  {"vTimerSetReloadMode", "write($0)"},
  {"xTimerPendFunctionCall", "thread($0, $1, $2); yield"},
  {"xTimerPendFunctionCallFromISR", "thread($0, $1, $2); write($3)"},

  {"pvPortMalloc", "result = new($0) | null"},
  {"pvPortCalloc", "result = zeroed($0 * $1) | null"},
  {"vPortFree", "write($0)"},
};
// clang-format on

} // namespace

std::span<const ModelRow> rtos_models() { return kRtosRows; }

} // namespace lfcpa
